"""`./setup`: from `interpin.d` to `interpout.d`, `thermdat.d` and `reactdata.d`."""

from pathlib import Path

from cmpexp.errors import InputError
from cmpexp.files.interpin import read_interpin
from cmpexp.files.thermdat import INTERPIN, THERMDAT, fingerprint, format_thermdat
from cmpexp.gas.legacy import ATOMIC_WEIGHTS
from cmpexp.gas.species import SEARCHED, Species, find_species, molar_mass
from cmpexp.resources import DAT

SETUP_FILES = ("interpout.d", THERMDAT, "reactdata.d")


def species_1971() -> dict[str, Species]:
    """The polynomials that the 2008 programs used."""
    rows: dict[str, list[list[float]]] = {}
    for line in (DAT / "thermo_1971.csv").read_text().splitlines():
        if ",low," in line or ",high," in line:
            name, _, *numbers = line.split(",")
            rows.setdefault(name, []).append([0.0, 0.0, *map(float, numbers)])
    return {
        name: Species(name, find_species(name, ("gri30.yaml",)).atoms, [300.0, 1e3, 5e3], pair, "SP-273")
        for name, pair in rows.items()
    }


def setup_files(folder: Path, warnings: list[str]) -> dict[str, str]:
    """The text of each file that `./setup` writes. Without an `interpin.d`, the default one is read."""
    path = folder / INTERPIN if (folder / INTERPIN).exists() else DAT / INTERPIN
    mechanism = read_interpin(path)
    preferred = species_1971() | mechanism.thermo
    listed = []
    for name, line in mechanism.species.items():
        try:
            species = preferred.get(name) or find_species(name, SEARCHED)
        except InputError as error:
            raise line.error(f"{error} (or give it a THERMO entry)") from None
        if missing := species.atoms.keys() - mechanism.elements.keys():
            raise line.error(f"{name} contains {min(missing)}, which is not under ELEMENTS; add it")
        listed.append(species)
    if mechanism.reactions:
        warnings.append(f"{mechanism.reactions[0].place()}: no process uses reaction rates; they are ignored")
    table = [f"{'Species':<18}{'kg/kmol':>10}{'from [K]':>10}{'to [K]':>10}  Thermo data"]
    for s in listed:
        mass, low, high = molar_mass(s, ATOMIC_WEIGHTS), s.temperatures[0], s.temperatures[-1]
        table.append(f"{s.name:<18}{mass:10.4f}{low:10.0f}{high:10.0f}  {s.source}")
    texts = (
        "\n".join(["Elements: " + " ".join(mechanism.elements), "", *table, ""]),
        format_thermdat(listed, fingerprint(path)),
        "\n".join(["REACTIONS", *(line.text for line in mechanism.reactions), "END", ""]),
    )
    return dict(zip(SETUP_FILES, texts, strict=True))
