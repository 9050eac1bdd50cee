"""What every heating method answers."""

from collections.abc import Callable
from typing import NamedTuple

from cmpexp.arrays import CHUNK, Array
from zpg_qdot.layer import Layer


class Local(NamedTuple):
    """A method's answer at a station. Coefficients are based on the edge state.

    The last three belong to the compressibility transformations; other methods leave them out.
    """

    cf: Array
    stanton: Array
    heat_flux: Array
    adiabatic_wall_temperature: Array
    reference_temperature: Array | None = None
    f_c: Array | None = None
    f_rex: Array | None = None


class Method(NamedTuple):
    label: str
    """Its column heading and Tecplot zone: 11 characters at most."""
    turbulent: bool
    evaluate: Callable[[Layer], Local]
    """The answer for a known wall temperature. NaN marks a point that did not converge."""
    partner: str = "eckert_laminar"
    """The laminar method that a turbulent one follows when there is transition."""
    chunk: int = CHUNK
    """How many points to take at once."""
