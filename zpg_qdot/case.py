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


class Options(NamedTuple):
    """The user's choices within the methods."""

    prandtl: Array | None = None
    """None takes it from the gas."""
    reynolds_analogy_factor: Array = np.array(1.1)
    reference: str = "eckert"


@dataclass(frozen=True)
class Case:
    """A boundary layer under the stream `edge`, at distance `x` (m) along the surface from its tip."""

    edge: State
    x: Array
    wall: Wall
    geometry: str
    options: Options
    physics: Physics

    @cached_property
    def mass_flux(self) -> Array:
        return self.edge.density * self.edge.velocity

    @cached_property
    def reynolds(self) -> Array:
        return self.edge.unit_reynolds * self.x
