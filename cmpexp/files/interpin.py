"""`interpin.d`: CHEMKIN's ELEMENTS, SPECIES, THERMO and REACTIONS sections."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cmpexp.errors import InputError, suggestion
from cmpexp.files.text import Line, number, read_lines
from cmpexp.gas.species import USER, Species, atomic_weight
from cmpexp.gas.thermo import Polynomials

MOST_SPECIES = 1000
SECTIONS = ("ELEMENTS", "SPECIES", "THERMO", "REACTIONS")
_COEFFICIENT = re.compile(r"[+-]?\d?\.\d{1,20}[ed][ +-]?\d\d", re.IGNORECASE)


class Mechanism(NamedTuple):
    """Elements and species with the lines that name them, the user's thermo data, and any reactions."""

    elements: dict[str, Line]
    species: dict[str, Line]
    thermo: dict[str, Species]
    reactions: list[Line]


def read_interpin(path: Path) -> Mechanism:
    sections = _split(read_lines(path))
    for name in SECTIONS[:2]:
        if not sections[name]:
            raise InputError(f"{path}: there is no {name} section, or it is empty; add one, closed by END")
    elements = {word.capitalize(): line for line in sections["ELEMENTS"] for word in line.words()}
    species = {word.upper(): line for line in sections["SPECIES"] for word in line.words()}
    if len(species) > MOST_SPECIES:
        raise InputError(f"{path}: {len(species)} species are over the limit of {MOST_SPECIES}; list fewer")
    for element, line in elements.items():
        if "/" in element:
            raise line.error(f"{element:.40}: atomic weights cannot be set here; remove the /weight/")
        try:
            atomic_weight(element)
        except InputError as error:
            raise line.error(str(error)) from None
    return Mechanism(elements, species, _thermo(sections["THERMO"], species), sections["REACTIONS"])


def _split(lines: list[Line]) -> dict[str, list[Line]]:
    """The lines of each section. Text above the first is a heading."""
    sections: dict[str, list[Line]] = {name: [] for name in SECTIONS}
    current, begun = "", False
    for line in lines:
        words = line.words()
        first = words[0].upper() if words else ""
        if opened := [name for name in SECTIONS if len(first) >= 4 and name.startswith(first)]:
            current, begun, words = opened[0], True, words[1:]
            if current in SECTIONS[2:]:
                continue
        if not words:
            continue
        if not current and begun and first != "END":
            raise line.error(f"{words[0]:.40} is outside any section; {suggestion(first, SECTIONS)}")
        ended = words[-1].upper() == "END"
        if current in SECTIONS[:2] and words[ended:]:
            sections[current].append(line._replace(text=" ".join(words[: len(words) - ended])))
        elif current and not ended:
            sections[current].append(line)
        current = "" if ended else current
    return sections


def _thermo(lines: list[Line], listed: dict[str, Line]) -> dict[str, Species]:
    middle = 1000.0
    if lines and len(words := lines[0].words()) == 3 and words[0][0].isdigit():
        middle, lines = number(words[1], "the common temperature", lines[0]), lines[1:]
    entries: dict[str, Species] = {}
    for start in range(0, len(lines), 4):
        species = _entry(lines[start : start + 4], middle)
        if species.name in entries:
            raise lines[start].error(f"{species.name} has two THERMO entries; keep one")
        if species.name not in listed:
            hint = suggestion(species.name, listed)
            raise lines[start].error(f"{species.name} has a THERMO entry but is not under SPECIES; {hint}")
        _check(species, lines[start])
        entries[species.name] = species
    return entries


def _entry(lines: list[Line], middle: float) -> Species:
    """Four lines of NASA's seven-coefficient form, through Cantera's converter."""
    import logging

    from cantera import ck2yaml

    head = lines[0]
    if len(lines) < 4:
        raise head.error("a THERMO entry has four lines, and this one is cut short; complete it")
    # The converter reads fixed columns, and pasting shifts them. So the coefficients are laid out again.
    card = [head.text.partition("!")[0].expandtabs().upper().lstrip()[:80]]
    for index, line in enumerate(lines[1:], 2):
        code = line.text.partition("!")[0]
        found = _COEFFICIENT.findall(code)
        needed = 4 if index == 4 else 5
        if not needed <= len(found) <= 5 or _COEFFICIENT.sub("", code).strip() not in ("", str(index)):
            raise line.error(f"line {index} of a THERMO entry needs {needed} numbers like -1.23456789E-03")
        card.append("".join(f"{number(word.replace(' ', '+'), 'it', line):15.8E}" for word in found))
    logging.disable(logging.CRITICAL)
    try:
        if not re.fullmatch(r"[GLS ] *\d+\.?\d* +\d+\.?\d*( .*)?", card[0][44:]):
            raise ValueError
        name, thermo, atoms = ck2yaml.Parser().read_NASA7_entry(card, middle, [])
        rows = [[0.0, 0.0, *row] for row in (thermo.low_coeffs, thermo.high_coeffs) if row]
        limits = [t for t in (thermo.Tmin, thermo.Tmid, thermo.Tmax) if t is not None]
        if limits != sorted(set(limits)) or limits[0] <= 0 or min(atoms.values()) <= 0:
            raise ValueError
    except (ValueError, AttributeError, IndexError):
        raise head.error(
            "this is not the first line of a THERMO entry; put the name in columns 1-18, the atoms in 25-44, "
            "the phase in 45, and the low, high and common temperatures in 46-73"
        ) from None
    finally:
        logging.disable(logging.NOTSET)
    return Species(name, dict(atoms), limits, rows, USER)


def _check(species: Species, line: Line) -> None:
    """A mistyped coefficient nearly always shows as an absurd cp, or as ranges that do not meet."""
    with np.errstate(all="ignore"):
        thermo = Polynomials([(species, 1.0)])
        cp = thermo.cp(np.linspace(species.temperatures[0], species.temperatures[-1], 50))
        sides = species.temperatures[1] * np.array([1 - 1e-9, 1 + 1e-9])
        pairs = (thermo.cp(sides), thermo.enthalpy(sides) / sides, thermo.entropy(sides))
    if not (cp > 2).all():
        raise line.error(f"cp/R of {species.name} falls to {cp.min():.3g}; check its coefficients")
    if not all(abs(above - below) < 0.01 * pairs[0][0] for below, above in pairs):
        raise line.error(
            f"the two ranges of {species.name} do not meet at {sides[0]:.0f} K; check its coefficients "
            "(the high range comes first)"
        )
