"""Remove the files that runs write in a case folder, and no others."""

import argparse
from pathlib import Path

from cmpexp.files.output import remove_files
from zpg_qdot.run import OUTPUTS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", nargs="?", type=Path, default=Path(), help="default: .")


def main(args: argparse.Namespace) -> int:
    remove_files(args.folder, OUTPUTS)
    return 0
