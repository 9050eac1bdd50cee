"""A deck run: from a case folder to its output files."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from cmpexp.chain import Chain
from cmpexp.files import table
from cmpexp.files.output import marking_stale, write_files
from zpg_qdot.folder import Folder, build_case, read_folder, solve_case, stations_of
from zpg_qdot.formats.listing import format_listing
from zpg_qdot.formats.tecplot import format_tecplot, station_zones
from zpg_qdot.results import Result
from zpg_qdot.wall.third import Third, third_property

LISTING, TECPLOT = "zpgout.txt", "zpgout.tec"
PLOT = "zpgout.png"
PROFILE_FILES = ("zpgprofile.csv", "zpgprofile.png")
OUTPUTS = (LISTING, TECPLOT, table.OUTPUT)


class Run(NamedTuple):
    folder: Folder
    chain: Chain
    result: Result
    """At `platelength`."""
    stations: Result
    third: Third | None
    listing: str

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(self.folder.warnings))


def compute(path: Path, physics: str | None = None) -> Run:
    """Read and solve a case, and write nothing."""
    folder = read_folder(path)
    deck = folder.deck
    with np.errstate(all="ignore"):
        case, chain = build_case(folder, deck.physics(physics))
        result = solve_case(folder, case)
        stations = solve_case(folder, case.at(stations_of(deck, case)), stations=True)
        folder.warnings.extend(result.warnings)
        folder.warnings.extend(f"in {TECPLOT}: {text}" for text in stations.log.messages(beyond=result.log))
        third = third_property(result, deck.parameters.values, folder.warnings)
        return Run(
            folder, chain, result, stations, third, format_listing(deck, result, third, folder.flow.chemistry)
        )


def run_folder(path: Path, physics: str | None = None) -> Run:
    """Solve a case and write its outputs."""
    with marking_stale(path, OUTPUTS):
        run = compute(path, physics)
        zones = station_zones(run.stations, run.folder.deck.reynolds_sweep())
        states = table.format_table(run.folder.flow, run.chain, run.result.case.physics.name)
        contents = (run.listing, format_tecplot(run.folder.title, zones), states)
        write_files({path / name: content for name, content in zip(OUTPUTS, contents, strict=True)})
    return run
