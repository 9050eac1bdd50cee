"""A case folder: its two decks, and the case that they describe."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cmpexp.arrays import Array, shape_of
from cmpexp.chain import Chain, run_chain
from cmpexp.files import deck as flow_deck
from cmpexp.gas.choose import gas_for
from cmpexp.log import Log
from cmpexp.physics import Physics
from zpg_qdot.case import Case
from zpg_qdot.engine import solve
from zpg_qdot.formats.deck import Deck, read_deck
from zpg_qdot.results import Result


class Folder(NamedTuple):
    path: Path
    flow: flow_deck.Deck
    deck: Deck
    warnings: list[str]
    """Grows as the case is read and solved."""

    @property
    def title(self) -> str:
        return self.flow.title or "zpg_qdot"


def read_folder(path: Path) -> Folder:
    warnings: list[str] = []
    return Folder(path, flow_deck.read_deck(path, warnings), read_deck(path, warnings), warnings)


def build_case(folder: Folder, physics: Physics) -> tuple[Case, Chain]:
    """The case at `platelength`, and the chain of states that its edge comes from."""
    deck = folder.deck
    wall, options = deck.wall(physics), deck.options(physics)
    chain = run_chain(gas_for(folder.flow.mixture, physics, folder.flow.chemistry), folder.flow)
    index = _edge_step(folder)
    edge = chain.link(index).state
    folder.warnings.extend(message for link in chain.links[: index + 1] for message in link.warnings)
    case = Case(edge, np.array(1.0), wall, deck.geometry, options, physics)
    sweep = deck.reynolds_sweep()
    if sweep is not None and "platelength" not in deck.parameters:
        with np.errstate(divide="ignore"):
            return replace(case, x=sweep[-1] / case.edge.unit_reynolds), chain
    return replace(case, x=np.array(deck.parameters.need("platelength", 1.0))), chain


def _edge_step(folder: Folder) -> int:
    """How many steps of the chain lead to the edge state."""
    steps, geometry = folder.flow.steps, folder.deck.geometry
    shocks = [count for count, step in enumerate(steps, 1) if step.kind == "SHCK"]
    if geometry == "plate":
        return min(len(steps), 1)
    if not shocks:
        raise folder.deck.parameters.error(
            "shockcase", f"a {geometry} needs a shock, and 1ns has none; add SHCK to its >RUN block"
        )
    if len(shocks) > 1:
        place = steps[shocks[1] - 1].line.place()
        folder.warnings.append(f"{place}: the {geometry} lies behind the first shock; this one is not used")
    return shocks[0]


def stations_of(deck: Deck, case: Case) -> Array:
    """The x of each Tecplot station."""
    sweep = deck.reynolds_sweep()
    if sweep is not None:
        return sweep / case.edge.unit_reynolds
    count = deck.parameters.get("xpoints", 100)
    return np.asarray(case.x * (np.arange(1, count + 1) / count))


def solve_case(folder: Folder, case: Case, stations: bool = False) -> Result:
    """Solve with the deck's methods. In a deck run, a point without an answer is an error."""
    log = Log(shape_of(case))
    result = Result(case, solve(case, folder.deck.methods, log, stations), log)
    raise_at_key(folder, log)
    return result


def raise_at_key(folder: Folder, log: Log) -> None:
    """Raise the log's first loss, placed at the key that caused it."""
    places = {
        "mach": (folder.flow.parameters, "initial_mach_number"),
        "wall_heat_flux": (folder.deck.parameters, "qw_dot"),
    }
    if log.losses and log.losses[0].subject in places:
        group, key = places[log.losses[0].subject]
        raise group.error(key, log.losses[0].message())
    log.raise_first()
