"""A case with its wall at a known temperature, and the states that methods take from it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from cmpexp.arrays import Array
from zpg_qdot.case import Case

REFERENCE_RULES = {
    "eckert": (0.28, 0.50, 0.22, 0.0),
    "white": (0.5, 0.5, 0.0, 0.039),
    "anderson": (0.42, 0.58, 0.0, 0.032),
    "sommer_short": (0.36, 0.45, 0.19, 0.0),
    "rubesin_johnson": (0.23, 0.58, 0.19, 0.0),
}
"""T* = a Te + b Tw + c Taw + d Me^2 Te, and likewise h*. The first three are `RefTempMethod` 1 to 3."""


class Recovery(NamedTuple):
    """The adiabatic wall, the reference temperature, and the Prandtl number that they rest on."""

    prandtl: Array
    enthalpy: Array
    temperature: Array
    reference_temperature: Array


class Layer:
    """Each property is worked out once, however many methods ask for it."""

    def __init__(self, case: Case, wall_temperature: Array) -> None:
        self.case, self.edge, self.gas = case, case.edge, case.edge.gas
        self.wall_temperature = wall_temperature
        self._recoveries: dict[bool, Recovery] = {}

    @cached_property
    def wall_enthalpy(self) -> Array:
        return self.gas.enthalpy(self.wall_temperature, self.edge.pressure)

    @cached_property
    def wall_viscosity(self) -> Array:
        return self.gas.viscosity(self.wall_temperature, self.edge.pressure)

    @cached_property
    def wall_ratio(self) -> Array:
        return self.expansion(self.wall_temperature)

    def expansion(self, temperature: Array) -> Array:
        """rho_e / rho at a temperature in the layer. For a frozen gas it is T / Te."""
        return self.edge.density / self.gas.density(temperature, self.edge.pressure)

    def heat_flux(self, stanton: Array, recovery_enthalpy: Array) -> Array:
        """q = rho_e u_e C_H (h_aw - h_w), W/m^2 into the wall (DSTO-TR-2159, eq. 7)."""
        return self.case.mass_flux * stanton * (recovery_enthalpy - self.wall_enthalpy)

    def recovery(self, turbulent: bool) -> Recovery:
        """h_aw = h_e + r u_e^2/2, with r = Pr^(1/2) laminar and Pr^(1/3) turbulent (eqs. 8, 10)."""
        if turbulent not in self._recoveries:
            prandtl = self.case.options.prandtl
            assert prandtl is not None
            self._recoveries[turbulent] = self._recover(prandtl, turbulent)
        return self._recoveries[turbulent]

    def _recover(self, prandtl: Array, turbulent: bool) -> Recovery:
        edge, rule = self.edge, REFERENCE_RULES[self.case.options.reference]
        factor = np.cbrt(prandtl) if turbulent else np.sqrt(prandtl)
        enthalpy = edge.enthalpy + factor * 0.5 * edge.velocity**2
        temperature = np.minimum(
            self.gas.temperature(enthalpy, edge.pressure), self.case.physics.temperature_stop
        )
        reference = rule[0] * edge.temperature + rule[1] * self.wall_temperature + rule[2] * temperature
        if rule[3]:
            reference = reference + rule[3] * edge.mach**2 * edge.temperature
        return Recovery(prandtl, enthalpy, temperature, reference)
