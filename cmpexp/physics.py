"""The conventions that tell `legacy` physics from `modern`. They are data, chosen once at the entrance."""

import math
from typing import NamedTuple


class Physics(NamedTuple):
    name: str
    old_thermo: bool = False
    """The 1971 polynomials and constants, in place of current data."""
    fitted_viscosity: bool = False
    """The viscosity calibrated to the report's listings, in place of kinetic theory."""
    cold_edge: float = 0.0
    """Below this edge temperature, Re/x alone uses Sutherland's law."""
    temperature_stop: float = math.inf
    """The adiabatic wall temperature goes no higher."""
    report_total: bool = False
    """Qdot is the report's eq. 23, in place of the integral of qdot over the surface."""
    edge_behind_shock: bool = False
    """A cone given by its shock angle has the state behind the shock as its edge, not that at its surface."""
    report_iteration: bool = False
    """Wall cases 2 and 3 stop as the report's loops do, wherever those converge."""
    stefan_boltzmann: float = 5.670374419e-8


LEGACY = Physics(
    "legacy",
    old_thermo=True,
    fitted_viscosity=True,
    cold_edge=300.0,
    temperature_stop=5000.0,
    report_total=True,
    edge_behind_shock=True,
    report_iteration=True,
    stefan_boltzmann=5.669e-8,
)
MODERN = Physics("modern")
PHYSICS = {physics.name: physics for physics in (LEGACY, MODERN)}
