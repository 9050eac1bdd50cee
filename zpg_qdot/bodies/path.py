"""One streamline on a body: what the layer under it needs to know at each distance from its start."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cmpexp.arrays import Array
from cmpexp.flow.isentrope import at_enthalpy
from cmpexp.flow.state import State

Along = Callable[[Array], Array]


def level(x: Array) -> Array:
    return np.zeros(np.shape(x))


class Path:
    """Functions of x, the distance along the surface from the tip or the stagnation point.

    Neighbouring streamlines part as r f (Savage and Jaeck, section V): r from the body's shape and f from
    crossflow. Only ratios of each matter, so they are given as logarithms.
    """

    def __init__(
        self,
        edge: Callable[[Array], State],
        log_radius: Along = level,
        log_spreading: Along = level,
        length: float = np.inf,
        nodes: Array | None = None,
        wall_temperature: Along | None = None,
    ) -> None:
        """`nodes` are places that a grid must resolve."""
        self.edge, self.log_radius, self.log_spreading = edge, log_radius, log_spreading
        self.length, self.wall_temperature = length, wall_temperature
        self.nodes = np.zeros(0) if nodes is None else nodes


def uniform(state: State) -> Callable[[Array], State]:
    """An edge that is the same everywhere."""
    return lambda x: State(
        state.gas, *(value + 0 * x for value in (state.pressure, state.temperature, state.velocity))
    )


def at_speed(state: State, speed: Array) -> State:
    """The state on the same isentrope with a given speed, which stays exact near a stagnation point."""
    return replace(at_enthalpy(state, state.total_enthalpy - 0.5 * speed**2), velocity=speed)


def log_slope(function: Along, x: Array) -> Array:
    """d(function)/d(ln x), from just upstream, so that it holds at the end of a path too."""
    return (function(x) - function(x * np.exp(-1e-5))) / 1e-5
