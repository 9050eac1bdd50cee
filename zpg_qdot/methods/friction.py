"""Incompressible flat-plate friction laws, for the local cf, and Reynolds analogies."""

from collections.abc import Callable

import numpy as np

from cmpexp.arrays import Array
from cmpexp.roots import newton

LOWEST = 1e4
"""The logarithmic laws turn singular towards the tip. Below this Re_x they go on as the -0.2 power."""


def blasius(reynolds: Array) -> Array:
    """cf = 0.664 Re_x^-0.5. Laminar, Re_x above about 1000 (DSTO-TR-2159, eq. 15a)."""
    return np.asarray(0.664 / np.sqrt(reynolds))


def power_law(reynolds: Array) -> Array:
    """cf = 0.0592 Re_x^-0.2. Turbulent, Re_x to about 1e7 (DSTO-TR-2159, eq. 15b)."""
    return np.asarray(0.0592 * np.exp(-0.2 * np.log(reynolds)))


def _to_the_tip(law: Callable[[Array], Array], reynolds: Array) -> Array:
    return law(np.maximum(reynolds, LOWEST)) * np.minimum(reynolds / LOWEST, 1) ** -0.2


def _implicit(right: Array) -> Array:
    """The c in 0.242 / sqrt(c) - log10(c) = right."""
    slope = 2 / np.log(10)
    root = newton(lambda w: (0.242 * w + slope * np.log(w) - right) / (0.242 + slope / w), 3 * right)
    return 1 / root**2


def schultz_grunow(reynolds: Array) -> Array:
    """cf = 0.370 (log10 Re_x)^-2.584. Turbulent, Re_x to about 1e9 (Nishikawa 1994, eq. 12)."""
    return _to_the_tip(lambda r: 0.370 * np.log10(r) ** -2.584, reynolds)


def karman_schoenherr_theta(reynolds_theta: Array) -> Array:
    """cf = 1 / (17.08 L^2 + 25.11 L + 6.012), L = log10 Re_theta (NASA Turbulence Modeling Resource)."""
    level = np.log10(reynolds_theta)
    return np.asarray(1 / ((17.08 * level + 25.11) * level + 6.012))


def karman_schoenherr(reynolds: Array) -> Array:
    """The same law from Re_x: Re_theta = CF Re_x / 2, where 0.242 / sqrt(CF) = log10(Re_x CF)."""
    return _to_the_tip(lambda r: karman_schoenherr_theta(0.5 * r * _implicit(np.log10(r))), reynolds)


def van_driest_ii(reynolds: Array) -> Array:
    """0.242 / sqrt(cf) = 0.41 + log10(Re_x cf). With van Driest's F_c and F_Rex it is Nishikawa's eq. 13."""
    return _to_the_tip(lambda r: _implicit(0.41 + np.log10(r)), reynolds)


FRICTION_LAWS = {
    "power": power_law,
    "schultz_grunow": schultz_grunow,
    "karman_schoenherr": karman_schoenherr,
    "van_driest_ii": van_driest_ii,
}
ANALOGIES = ("constant", "colburn", "von_karman")


def colburn(prandtl: Array) -> Array:
    """R_f = 2 C_H / cf = Pr^(-2/3) (Nishikawa 1994, eq. 8)."""
    return np.asarray(np.exp(-2 / 3 * np.log(prandtl)))


def von_karman(prandtl: Array, cf: Array) -> Array:
    """R_f = 1 / (1 + 5 sqrt(cf/2) [Pr - 1 + ln(1 + 5 (Pr - 1)/6)]) (Nishikawa 1994, eq. 9).

    It is singular at a large cf, so towards the tip cf is held at 0.01.
    """
    sublayer = prandtl - 1 + np.log1p(5 / 6 * (prandtl - 1))
    return np.asarray(1 / (1 + 5 * np.sqrt(np.minimum(cf, 0.01) / 2) * sublayer))
