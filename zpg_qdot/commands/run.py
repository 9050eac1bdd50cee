"""Solve a case folder; write zpgout.txt, zpgout.tec and cmexout.txt there."""

import argparse
import json
from pathlib import Path

from cmpexp.console import say
from zpg_qdot.formats.summary import summary
from zpg_qdot.run import run_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", nargs="?", type=Path, default=Path(), help="default: .")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")


def main(args: argparse.Namespace) -> int:
    run = run_folder(args.folder)
    say("warning", run.warnings)
    print(json.dumps(summary(run), indent=2) if args.json else run.listing.rstrip("\n"))
    return 0
