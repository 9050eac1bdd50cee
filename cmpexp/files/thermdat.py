"""`thermdat.d`: the species data that `./setup` writes and runs read. It is JSON, a species to a line."""

import json
import zlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from cmpexp.errors import InputError
from cmpexp.files.text import read_lines, read_text
from cmpexp.gas.species import Species
from cmpexp.resources import DAT

INTERPIN, THERMDAT = "interpin.d", "thermdat.d"
FORMAT = 1


def fingerprint(interpin: Path) -> int:
    """A checksum of the words of `interpin.d`, blind to encoding, spacing, case and comments."""
    words = (word for line in read_lines(interpin) for word in line.words())
    return zlib.crc32(" ".join(words).upper().encode())


def format_thermdat(listed: Iterable[Species], source: int) -> str:
    rows = ",\n".join(json.dumps(species._asdict()) for species in listed)
    return f'{{"format": {FORMAT}, "interpin": {source}, "species": [\n{rows}\n]}}\n'


def read_thermdat(path: Path) -> tuple[dict[str, Species], int]:
    """The species by name, and the fingerprint of the `interpin.d` that they came from."""
    try:
        document = json.loads(read_text(path, 10_000_000))
        listed = [Species(**entry) for entry in document["species"]]
        if document["format"] != FORMAT or not all(_is_whole(species) for species in listed):
            raise ValueError
        return {species.name: species for species in listed}, int(document["interpin"])
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError(f"{path}: not a file that this version's ./setup wrote; run ./setup again") from None


def _is_whole(species: Species) -> bool:
    rows = np.array(species.coefficients, dtype=float)
    return (
        rows.shape == (len(species.temperatures) - 1, 9)
        and bool(np.isfinite(rows).all() and (np.diff([0, *species.temperatures]) > 0).all())
        and min(species.atoms.values()) > 0
    )


def species_for(folder: Path, warnings: list[str]) -> dict[str, Species]:
    """The species that a case may use: those of its own `thermdat.d`, or else the defaults."""
    own = folder / THERMDAT
    species, source = read_thermdat(own if own.exists() else DAT / THERMDAT)
    if (folder / INTERPIN).exists() and fingerprint(folder / INTERPIN) != source:
        warnings.append(f"{folder / INTERPIN} has changes that this run does not use; run ./setup first")
    return species
