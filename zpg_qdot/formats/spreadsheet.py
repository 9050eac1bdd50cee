"""CSV that a spreadsheet opens safely."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from cmpexp.arrays import Array
from zpg_qdot.formats.tecplot import Zones, format_tecplot

_ROWS_AT_ONCE = 4096


def text_cell(text: str) -> str:
    """Text stays text: a leading apostrophe keeps a spreadsheet from running it as a formula."""
    if text.lstrip()[:1] in ("=", "+", "-", "@") and not _is_number(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',;"\n\r\t') else text


def _is_number(text: str) -> bool:
    try:
        return bool(np.isfinite(float(text)))
    except ValueError:
        return False


def format_csv(columns: Mapping[str, Array | Sequence[str]]) -> Iterator[str]:
    """A header and the rows. A number that is NaN leaves its cell empty."""
    yield ",".join(text_cell(name) for name in columns) + "\n"
    for start in range(0, len(next(iter(columns.values()))), _ROWS_AT_ONCE):
        parts = (column[start : start + _ROWS_AT_ONCE] for column in columns.values())
        cells = [
            [f"{v:.9g}" if v == v else "" for v in part.tolist()]
            if isinstance(part, np.ndarray)
            else [text_cell(text) for text in part]
            for part in parts
        ]
        yield "".join(",".join(row) + "\n" for row in zip(*cells, strict=True))


def format_zones(title: str, zones: Zones, heading: str, path: Path) -> Iterator[str]:
    """Tecplot zones or, for a path that ends in .csv, one table whose first column names the zone."""
    if path.suffix.lower() != ".csv":
        yield from format_tecplot(title, zones)
        return
    for count, (name, columns) in enumerate(zones.items()):
        flat = dict(zip(columns, map(np.ravel, np.broadcast_arrays(*columns.values())), strict=True))
        yield from islice(
            format_csv({heading: [name] * len(next(iter(flat.values()))), **flat}), bool(count), None
        )
