"""The formulas of Boeing's rho-mu method, in SI: Savage and Jaeck, AFFDL-TR-67-144, volume I (1967).

Equation numbers are theirs. Enthalpies in ratios are absolute: zero at 0 K.
"""

from typing import NamedTuple

import numpy as np

from cmpexp.arrays import Array
from cmpexp.flow.state import State
from cmpexp.roots import bracketed

LEWIS = 1.4
_WARMEST_PEAK = 150.0
"""rho mu at constant pressure peaks below this temperature, and falls above it."""


def reference_product(edge: Array, wall: Array, stagnation: Array) -> Array:
    """rho_r mu_r, from rho mu at the edge, at the wall, and at total enthalpy and local pressure (A-42)."""
    ratio = stagnation / edge
    k = ratio * (1.005 / (0.005 + ratio**7)) ** (1 / 14)
    effective = edge / wall * k ** (13 / 16 + 3 / 16 * np.exp(-k * edge / wall))
    return np.asarray(wall * effective ** (7 / 8) * (1.2 / (0.2 + effective**5)) ** 0.1)


def simple_product(edge: Array, wall: Array, stagnation: Array) -> Array:
    """The same by B-1, which is for cooled walls. Its parabola is held at its peak on a very hot one."""
    effective = stagnation * (1.85 - 0.85 * stagnation / edge)
    ratio = np.minimum(effective / wall, 4 / 3)
    return np.asarray(wall * ratio * (1.6 - 0.6 * ratio))


class Reference(NamedTuple):
    """The reference state at each station, with what the other formulas need of the edge and the wall."""

    edge: State
    product: Array
    temperature: Array
    prandtl: Array
    stagnation_viscosity: Array
    """mu_o, eq. 19."""
    diffusion: Array
    """The Lewis number factor, eq. 21."""
    datum: Array
    """The gas model's enthalpy at 0 K."""
    wall_enthalpy: Array
    stagnation_over_wall: Array
    """Of rho mu."""

    def volume(self, enthalpy: Array) -> Array:
        """1/rho at the local pressure, which is in proportion to their ZT."""
        gas, pressure = self.edge.gas, self.edge.pressure
        return 1 / gas.density(gas.temperature(enthalpy, pressure), pressure)

    def recovery_enthalpy(self, turbulent: bool) -> Array:
        return (
            self.edge.enthalpy + self.prandtl ** (1 / 3 if turbulent else 1 / 2) * self.edge.velocity**2 / 2
        )


def reference_state(edge: State, wall: Array, prandtl: Array | None, simplified: bool = False) -> Reference:
    """For a wall at temperature `wall`. `prandtl` is the user's, or None for the gas's own."""
    gas, pressure = edge.gas, edge.pressure

    def product_at(temperature: Array) -> Array:
        return gas.density(temperature, pressure) * gas.viscosity(temperature, pressure)

    total = gas.temperature(edge.total_enthalpy, pressure)
    at_wall, at_total = product_at(wall), product_at(total)
    product = (simple_product if simplified else reference_product)(
        edge.density * edge.viscosity, at_wall, at_total
    )
    # The temperature that has this rho mu, on the hot side of the peak, and within those of the layer.
    high = np.maximum(total, wall)
    low = np.clip(_WARMEST_PEAK, np.minimum(edge.temperature, wall), high)
    at_low, at_high = product_at(low) - product, product_at(high) - product
    found = bracketed(lambda t: product_at(t) - product, low, high, at_low, at_high)
    temperature = np.where(at_low * at_high > 0, np.where(np.abs(at_low) < np.abs(at_high), low, high), found)

    cold = np.array(20.0)
    datum = gas.enthalpy(cold, pressure) - cold * gas.cp(cold, pressure)
    enthalpy = gas.enthalpy(temperature, pressure) - datum
    ratio = (edge.total_enthalpy - datum) / enthalpy
    zt = cold * gas.density(cold, pressure) / gas.density(temperature, pressure)
    viscosity = (
        gas.viscosity(temperature, pressure) * ratio**1.5 * (zt + 200 / 1.8) / (zt * ratio + 200 / 1.8)
    )
    diffusion = 1 + (LEWIS**0.52 - 1) * gas.dissociation_enthalpy(temperature, pressure) / enthalpy
    own = gas.prandtl(temperature, pressure) if prandtl is None else prandtl
    return Reference(
        edge,
        product,
        temperature,
        own,
        viscosity,
        diffusion,
        datum,
        gas.enthalpy(wall, pressure),
        at_total / at_wall,
    )


def drag(reference: Reference, length: Array, turbulent: bool) -> Array:
    """tau_w / u_e, kg/(m^2 s), after an equivalent distance `length`: eq. 14, or eq. 6 with m = 1."""
    flow = reference.product * reference.edge.velocity
    if not turbulent:
        return np.asarray(0.33206 * np.sqrt(flow / length))
    viscosity = reference.stagnation_viscosity
    return np.asarray(0.185 * flow / (viscosity * np.log10(flow * length / viscosity**2 + 3000) ** 2.584))


def film(reference: Reference, length: Array, turbulent: bool, simplified: bool = False) -> Array:
    """H = qdot / (i_aw - i_w), kg/(m^2 s): eqs. 13 and 20, A-38, or B-7."""
    factor = 0.228 / 0.185 if simplified else reference.diffusion / reference.prandtl**0.645
    return factor * drag(reference, length, turbulent)


def momentum_thickness(
    reference: Reference, length: Array, turbulent: bool, simplified: bool = False
) -> Array:
    """Eq. 7, eq. 18, or B-9. Eq. 18 is singular near the tip, so its logarithm is held below 1e4."""
    edge = reference.edge
    mass_flux = edge.density * edge.velocity
    if simplified or not turbulent:
        return (1.25 if turbulent else 2) * drag(reference, length, turbulent) * length / mass_flux
    viscosity = reference.stagnation_viscosity
    reynolds = reference.product * edge.velocity * length / viscosity**2
    return np.asarray(
        0.2135 * viscosity / mass_flux * reynolds / (np.log10(np.maximum(reynolds, 1e4)) - 0.407) ** 2.64
    )


def _raised(strength: Array, constant: float = 0.718) -> Array:
    return np.asarray(constant * (np.sqrt(1 + strength) - 1))


def _density_function(reference: Reference, ratio: Array) -> Array:
    return np.asarray((ratio - 0.294) / 0.402 * reference.prandtl**0.355)


def gradient_factor(reference: Reference, beta: Array) -> Array:
    """J, for the effect of a streamwise pressure gradient on the profiles (A-48, A-50 to A-54)."""
    edge, datum = reference.edge, reference.datum
    total, at_total = edge.total_enthalpy - datum, reference.volume(edge.total_enthalpy)
    gas_ratio = 2 * total / (edge.density * at_total * (edge.enthalpy - datum))
    of_beta = (1 + gas_ratio) * np.abs(beta) / (gas_ratio + np.maximum(beta, 0))
    of_density = _density_function(
        reference, reference.volume((edge.total_enthalpy + reference.wall_enthalpy) / 2) / at_total
    )
    factor = 1 + _raised(of_beta * of_density * (reference.recovery_enthalpy(False) - datum) / total)
    return np.where(beta >= 0, factor, 1 / factor)


def crossflow_ratios(reference: Reference, widening: Array, simplified: bool = False) -> tuple[Array, Array]:
    """E, laminar (A-49, A-55 to A-58) and turbulent (eq. 32, B-5). `widening` is N = d ln(r f) / d ln x."""
    edge, n = reference.edge, widening
    still = (reference.wall_enthalpy + edge.enthalpy) / 2
    moving = still + 0.206 * edge.velocity**2 / 2 * reference.prandtl * np.sqrt(
        reference.stagnation_over_wall
    )
    power = np.where((n > 0.05) & (n < 0.99), -0.194 * np.exp(-2 / 3 * n * (n - 1)), 0)
    power = np.where(n > 1.01, 0.194 * np.exp(-2 / 3 * np.abs(n - 1)), power)

    def ratio(enthalpy: Array, constant: float) -> Array:
        mean = edge.density * reference.volume(enthalpy)
        if simplified:
            return 1 + _raised(2.22 * (mean - 0.294), constant)
        return np.asarray(1 + _raised(_density_function(reference, mean), constant) * (2 * mean) ** power)

    laminar = ratio(moving, 0.718)
    return laminar, ratio(still, 0.55) * (laminar / ratio(still, 0.718)) ** 4


def history_weights(before: Array, after: Array, turbulent: bool) -> Array:
    """How much a change of wall enthalpy between two places upstream counts here (eqs. 59 to 61).

    The places are shares of the way here, in the integral of G. The paper gives no laminar kernel; that one
    is Lighthill's.
    """
    outer, inner = (1 / 9, 0.9) if turbulent else (1 / 3, 0.75)
    return np.asarray(np.maximum(1 - (after - (after - before) / 3) ** inner, 1e-15) ** -outer)
