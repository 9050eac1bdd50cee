"""A deck's chain of processes, run as far as it can go."""

from typing import NamedTuple

import numpy as np

from cmpexp.arrays import Array
from cmpexp.errors import InputError, SolveError
from cmpexp.files.deck import Deck, Step
from cmpexp.flow.isentrope import isentrope
from cmpexp.flow.shock import shock
from cmpexp.flow.state import State, stream
from cmpexp.gas.model import Gas
from cmpexp.log import Log


class Link(NamedTuple):
    """A state of the chain, the step that led to it, its turn in radians, and its warnings."""

    state: State
    step: Step | None
    deflection: Array
    warnings: list[str]

    @property
    def label(self) -> str:
        return str(self.step or "initial")


class Chain(NamedTuple):
    """The initial state and one for each step that could be done; `stop` says why the next could not."""

    links: list[Link]
    stop: InputError | SolveError | None

    def link(self, index: int) -> Link:
        """The state after `index` steps. If the chain stopped before it, that is now an error."""
        if self.stop and index >= len(self.links):
            raise self.stop
        return self.links[index]


def run_chain(gas: Gas, deck: Deck, initial: tuple[float, float] | None = None) -> Chain:
    """`initial` is a pressure and temperature to use in place of the deck's."""
    pressure, temperature = initial or deck.initial()
    log = Log()
    straight = np.array(0.0)
    state = stream(gas, np.array(pressure), np.array(temperature), np.array(deck.mach()), log)
    links = [Link(state, None, straight, log.messages())]
    for count, step in enumerate(deck.steps, 1):
        log = Log()
        with np.errstate(all="ignore"):
            if step.kind == "ISEN":
                state, turn = isentrope(state, np.array(step.value), log), straight
            else:
                state, _, turn = shock(state, np.array(step.value), log)
        if log.losses:
            kind = InputError if log.losses[0].error is InputError else SolveError
            return Chain(
                links, kind(f"{step.line.place()}: step {count} ({step}): {log.losses[0].message()}")
            )
        links.append(Link(state, step, turn, log.messages()))
    return Chain(links, None)
