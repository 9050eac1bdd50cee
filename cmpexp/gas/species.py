"""Species and their NASA polynomials."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from cmpexp.errors import InputError, suggestion

USER = "interpin.d"
"""The source of a species that the user supplied. It overrides ours under every physics."""
SEARCHED = ("gri30.yaml", "nasa_gas.yaml")
"""Where a species that is not in the 1971 set is looked for."""


class Species(NamedTuple):
    """One species. Row i of `coefficients` holds from `temperatures[i]` to `temperatures[i + 1]`.

    Rows are in NASA's nine-coefficient form, cp/R = a0/T^2 + a1/T + a2 + a3 T + ... + a6 T^4, with a7
    and a8 the constants of enthalpy and entropy. A seven-coefficient row has two leading zeros.
    """

    name: str
    atoms: dict[str, float]
    temperatures: list[float]
    coefficients: list[list[float]]
    source: str


Mixture = list[tuple[Species, float]]
"""Species with their mass fractions."""


def normalised(fractions: Mapping[str, float]) -> tuple[dict[str, float], str]:
    """Mass fractions scaled to sum to 1, without the zeros, and a remark if the change is worth one."""
    total = sum(fractions.values())
    if not abs(total - 1) <= 0.02 + 1e-12:
        raise InputError(f"the mass fractions sum to {total:.6g}, more than 2% from 1; make them sum to 1")
    remark = f"the mass fractions sum to {total:.6g}; they were scaled to 1"
    return {name: y / total for name, y in fractions.items() if y}, remark * (abs(total - 1) > 1e-4 + 1e-12)


def molar_mass(species: Species, weights: Mapping[str, float]) -> float:
    """kg/kmol, from the given atomic weights and, for other elements, Cantera's."""
    return sum(n * (weights.get(element) or atomic_weight(element)) for element, n in species.atoms.items())


def atomic_weight(element: str) -> float:
    import cantera

    try:
        return float(cantera.Element(element).weight)
    except cantera.CanteraError:
        hint = suggestion(element, cantera.Element.element_symbols)
        raise InputError(f"unknown element {element}; {hint}") from None


@cache
def cantera_species(file: str) -> dict[str, Any]:
    """The neutral species of a data file that comes with Cantera, by upper-case name."""
    from pathlib import Path

    import cantera

    # The full path keeps a file of the same name in the working folder from being read in its place.
    listed = cantera.Species.list_from_file(str(Path(cantera.__file__).parent / "data" / file))
    return {species.name.upper(): species for species in listed if not species.charge}


def find_species(name: str, files: tuple[str, ...]) -> Species:
    """A species from the first of Cantera's data files that has it."""
    for file in files:
        if found := cantera_species(file).get(name):
            thermo = found.input_data["thermo"]
            limits = sorted(set(thermo["temperature-ranges"]))  # a lone range is stored twice
            rows = [[0.0] * (9 - len(row)) + list(row) for row in thermo["data"][: len(limits) - 1]]
            return Species(name, dict(found.composition), limits, rows, file)
    hint = suggestion(name, [known for file in files for known in cantera_species(file)])
    raise InputError(f"no thermo data for species {name}; {hint}")
