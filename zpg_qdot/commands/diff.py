"""Compare two zpgout.txt by their words and numbers, whatever the spacing. Exit 1 if they differ."""

import argparse
from pathlib import Path

from cmpexp.errors import InputError
from cmpexp.files.text import read_text
from zpg_qdot.formats.compare import Row, compare, parse

MOST_ROWS = 500


def tolerance(text: str) -> float:
    value = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    if not 0 <= value < float("inf"):
        raise ValueError(text)
    return value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("first", metavar="A", type=Path)
    parser.add_argument("second", metavar="B", type=Path)
    parser.add_argument("--tolerance", type=tolerance, default=0.0, help="relative to B: 0.01 or 1%%")
    parser.add_argument("--units", type=tolerance, default=0.0, help="allow so many units in the last digit")


def _read(path: Path) -> list[Row]:
    rows = parse(read_text(path, 100_000))
    if not any(row.cells for row in rows) or len(rows) > MOST_ROWS:
        raise InputError(f"{path}: this is not a listing; give a zpgout.txt, or text pasted from the report")
    return rows


def main(args: argparse.Namespace) -> int:
    pairs, differences = compare(_read(args.first), _read(args.second))
    for pair in pairs:
        if pair.relative > args.tolerance and pair.units > args.units:
            where = f"{pair.row}, {pair.column}" if pair.column else pair.row
            size = f" ({pair.relative:.3%})" if pair.relative < float("inf") else ""
            differences.append(f"{where}: {pair.first} against {pair.second}{size}")
    print("\n".join(differences) or "the listings agree")
    return int(bool(differences))
