"""What the compressibility transformations share: from F_c and F_Rex to friction and heat flux."""

import math

import numpy as np

from cmpexp.arrays import Array
from zpg_qdot.layer import Layer, Recovery
from zpg_qdot.methods.friction import blasius, power_law
from zpg_qdot.methods.interface import Local

CONE_FACTOR = {False: math.sqrt(3), True: 1.176}
"""cf on a cone over that on a plate, laminar and turbulent (DSTO-TR-2159, section 3.3)."""


def friction_factor(recovery_ratio: Array, wall_ratio: Array) -> Array:
    """F_c = (Taw/Te - 1) / (asin kappa + asin nu)^2 (DSTO-TR-2159, eqs. 16a, 17).

    The arguments are Taw/Te and Tw/Te. The two arcsines sum to 2 atan(m / (1 + sqrt(Tw/Te))) with
    m^2 = Taw/Te - 1, a form that stays exact as the Mach number goes to zero.
    """
    m = np.sqrt(np.maximum(recovery_ratio - 1, 1e-30))
    return np.asarray((0.5 * m / np.arctan(m / (1 + np.sqrt(wall_ratio)))) ** 2)


def transformed(
    layer: Layer,
    turbulent: bool,
    recovery: Recovery,
    f_c: Array,
    f_rex: Array,
    reference: Array | None = None,
) -> Local:
    """cf = cf_i(F_Rex Re_x) / F_c and C_H = R_f cf / 2 (DSTO-TR-2159, eqs. 11 to 15)."""
    case = layer.case
    cf = (power_law if turbulent else blasius)(f_rex * case.reynolds) / f_c
    if case.geometry == "cone":
        cf = cf * CONE_FACTOR[turbulent]
    analogy = case.options.reynolds_analogy_factor if turbulent else recovery.prandtl ** (-2 / 3)
    stanton = 0.5 * analogy * cf
    heat_flux = layer.heat_flux(stanton, recovery.enthalpy)
    return Local(cf, stanton, heat_flux, recovery.temperature, reference, f_c, f_rex)
