"""Turbulence closures. Each turns the mean profiles at a station into an eddy viscosity."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cmpexp.arrays import Array
from zpg_qdot.methods.hlpp import A_PLUS, KAPPA, MACH_SHIFT


class Mean(NamedTuple):
    """The mean flow at the faces between the nodes of a station, from the wall outwards, in SI."""

    y: Array
    height: Array
    """Of the cell around each face."""
    velocity: Array
    slope: Array
    """du/dy."""
    density: Array
    viscosity: Array
    thickness: float
    """Where u = 0.99 u_e."""
    wall_density: float
    wall_sound_speed: float
    edge_velocity: float
    edge_density: float


class Eddy(NamedTuple):
    viscosity: Array
    prandtl: Array | float
    gain: Array | None = None
    """For a law that gives the gradient of the stress: that gradient over the laminar one, at inner nodes."""


Closure = Callable[[Mean], Eddy]
TURBULENT_PRANDTL = 0.9


def semi_local(mean: Mean) -> Eddy:
    """The smaller of an inner and an outer eddy viscosity. Every constant is a published one.

    Inner: kappa y sqrt(rho tau_w) D, in semi-local units, with the damping D and its Mach number shift of
    Hasan, Larsson, Pirozzoli and Pecnik. Outer: a mixing length of 0.085 thicknesses, raised at low Reynolds
    number by Cebeci and Smith's factor, which is taken at rho_e u_e theta / mu_w.
    """
    shear = abs(mean.viscosity[0] * mean.slope[0])
    scaled = np.sqrt(shear * mean.density) * mean.y
    reach = A_PLUS + MACH_SHIFT * np.sqrt(shear / mean.wall_density) / mean.wall_sound_speed
    inner = KAPPA * scaled * np.expm1(-scaled / (mean.viscosity * reach)) ** 2
    deficit = (1 - mean.velocity / mean.edge_velocity) * mean.height
    z = max((mean.density * mean.velocity) @ deficit / mean.viscosity[0] / 425 - 1, 0)
    length = 0.085 * mean.thickness * 1.55 / (1 - 0.55 * np.expm1(-0.243 * np.sqrt(z) - 0.298 * z))
    return Eddy(np.minimum(inner, mean.density * length**2 * np.abs(mean.slope)), TURBULENT_PRANDTL)


def savage_jaeck(mean: Mean) -> Eddy:
    """d(tau_T)/dy = 0.054 (rho/rho_e)^4 (rho u y / mu)^0.833 (u/u_e)^12 d(tau_L)/dy (Savage and Jaeck, C-39).

    The stress is zero outside the layer, so part of it is left at the wall and counts in the wall shear.
    The eddy viscosity for heat is that stress over du/dy (their C-35).
    """
    velocity = np.clip(mean.velocity, 0, mean.edge_velocity)
    gain = 0.054 * (mean.density * velocity * mean.y / mean.viscosity) ** 0.833
    gain *= (mean.density / mean.edge_density) ** 4 * (velocity / mean.edge_velocity) ** 12
    at_nodes = 0.5 * (gain[1:] + gain[:-1])
    laminar = mean.viscosity * mean.slope
    stress = np.append(np.cumsum((at_nodes * -np.diff(laminar))[::-1])[::-1], 0.0) + gain[-1] * laminar[-1]
    # Outside the layer both vanish, and their ratio tends to the local gain.
    floor = 1e-9 * laminar[0]
    ratio = (np.abs(stress) + floor * gain) / (np.abs(laminar) + floor)
    return Eddy(mean.viscosity * ratio, TURBULENT_PRANDTL, at_nodes)


CLOSURES: dict[str, Closure] = {"semi_local": semi_local, "savage_jaeck": savage_jaeck}
