"""Everything that a heating calculation needs, as arrays that broadcast."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cmpexp.arrays import Array
from cmpexp.flow.state import State
from cmpexp.physics import Physics
from zpg_qdot.wall.steady import Wall

GEOMETRIES = ("plate", "wedge", "cone")
"""In the order of `shockcase`."""


class Transition(NamedTuple):
    """Where the layer begins to turn turbulent: at `x` or at `reynolds`. Lengths are in metres."""

    x: Array | None = None
    reynolds: Array | None = None
    length: Array | None = None
    """From onset to 99% intermittency. None takes it from a correlation."""
    origin: Array | None = None
    """The turbulent layer's virtual origin. None puts it at onset."""
    laminar: str | None = None
    """The method ahead of onset. None takes each turbulent method's own partner."""


class Options(NamedTuple):
    """The user's choices within the methods."""

    prandtl: Array | None = None
    """None takes it from the gas."""
    reynolds_analogy_factor: Array = np.array(1.1)
    reference_rule: str = "eckert"
    friction_law: str = "power"
    analogy: str = "constant"
    transition: Transition | None = None


@dataclass(frozen=True)
class Case:
    """A boundary layer under the stream `edge`, at distance `x` (m) along the surface from its tip."""

    edge: State
    x: Array
    wall: Wall
    geometry: str
    options: Options
    physics: Physics
    half_angle: Array | None = None
    """Degrees. None on a plate."""
    wave_angle: Array | None = None
    """Radians between the shock and the free stream. None on a plate."""

    @cached_property
    def mass_flux(self) -> Array:
        return self.edge.density * self.edge.velocity

    @cached_property
    def reynolds(self) -> Array:
        return self.edge.unit_reynolds * self.x
