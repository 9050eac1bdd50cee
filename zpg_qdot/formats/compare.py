"""Two `zpgout.txt` compared by their words and numbers, whatever the spacing and the line breaks."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from zpg_qdot.formats.listing import EDGE_COLUMNS
from zpg_qdot.methods import METHODS, method_named

_CELL = re.compile(r"[+-]?(?:\d+\.\d*|\.\d+)(?:[ED][+-]?\d{1,3})?|-{1,3}", re.IGNORECASE)
_DECORATION = re.compile(r"\*+|[-=_]{4,}|`+")
_MISREAD = {"qs_dot": "qw_dot", "CDNE": "CONE"}
"""How text recognition reads two words of the report's scan."""


class Row(NamedTuple):
    """A run of words and the cells that follow it. `label` is the part of the words on their last line."""

    words: str
    label: str
    cells: list[str]


class Pair(NamedTuple):
    """The same cell in two listings. Cells that are not results, such as x, have no column."""

    row: str
    column: str
    first: str
    second: str

    def _gap(self) -> tuple[float, float, float]:
        """The difference, the second value, and one unit in the last digit of the coarser of the two."""
        texts = [text.upper().replace("D", "E") for text in (self.first, self.second)]
        if not all(text.strip("-") for text in texts):
            return (0.0 if not any(text.strip("-") for text in texts) else float("inf")), 1.0, 1.0
        parts = [text.partition("E") for text in texts]
        unit = max(
            float(f"1e{int(power or 0) - len(digits.partition('.')[2])}") for digits, _, power in parts
        )
        return abs(float(texts[0]) - float(texts[1])), abs(float(texts[1])), unit

    @property
    def unit(self) -> float:
        return self._gap()[2]

    @property
    def units(self) -> float:
        gap, _, unit = self._gap()
        return round(gap / unit, 6) if unit else float("inf")

    @property
    def relative(self) -> float:
        gap, size, _ = self._gap()
        return gap / size if size else float("inf") if gap else 0.0


def parse(text: str) -> list[Row]:
    rows = [Row("", "", [])]
    for line in text.split("\n"):
        label = ""
        for token in line.replace("=", "= ").split() if "====" not in line else []:
            if _CELL.fullmatch(token):
                rows[-1].cells.append(token)
            elif not _DECORATION.fullmatch(token):
                word = _MISREAD.get(token, token).strip("*") if token != "T*" else token
                if rows[-1].cells:
                    rows.append(Row("", "", []))
                    label = ""
                label = f"{label} {word}".strip()
                rows[-1] = Row(f"{rows[-1].words} {word}".strip(), label, [])
    return rows if rows[0].words or rows[0].cells else []


def _squashed(words: str) -> str:
    return words.replace(" ", "").replace("*", "")


def compare(first: list[Row], second: list[Row]) -> tuple[list[Pair], list[str]]:
    """The cells that correspond, and a line for each place where the words or the counts of cells differ."""
    keys = [[_squashed(row.words) for row in rows] for rows in (first, second)]
    pairs: list[Pair] = []
    wording: list[str] = []
    columns = _method_columns(first)
    for tag, a, a_end, b, b_end in SequenceMatcher(None, keys[0], keys[1], autojunk=False).get_opcodes():
        if tag != "equal":
            wording.append(_different_words(first[a:a_end], second[b:b_end]))
        if a_end - a == b_end - b:
            for one, other in zip(first[a:a_end], second[b:b_end], strict=True):
                if len(one.cells) != len(other.cells):
                    wording.append(f"{one.label}: {len(one.cells)} values against {len(other.cells)}")
                else:
                    pairs += _pairs(one, other, columns)
    return pairs, wording


def _method_columns(rows: list[Row]) -> list[str]:
    heading = next((_squashed(row.words) for row in rows if "T_wall" in row.words), "")
    labels = [method_named(name).label for name in METHODS]
    return sorted((x for x in labels if _squashed(x) in heading), key=lambda x: heading.index(_squashed(x)))


def _pairs(one: Row, other: Row, methods: list[str]) -> Iterator[Pair]:
    label, names = one.label, [""] * len(one.cells)
    if "MachNum." in _squashed(one.words) and len(names) == len(EDGE_COLUMNS):
        label, names = "edge", list(EDGE_COLUMNS)
    elif len(names) == len(methods) and not label.endswith(("=", "RefTempMethod")):
        names = methods
    for name, a, b in zip(names, one.cells, other.cells, strict=True):
        yield Pair(label, name, a, b)


def _different_words(first: list[Row], second: list[Row]) -> str:
    a, b = (" ".join(row.words for row in rows).split() for rows in (first, second))
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    while a and b and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
    return f"words: {' '.join(a)[:120]!r} against {' '.join(b)[:120]!r}"
