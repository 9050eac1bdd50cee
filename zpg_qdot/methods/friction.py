"""Incompressible flat-plate friction laws: local cf from Re_x."""

import numpy as np

from cmpexp.arrays import Array


def blasius(reynolds: Array) -> Array:
    """cf = 0.664 Re_x^-0.5. Laminar, Re_x above about 1000 (DSTO-TR-2159, eq. 15a)."""
    return np.asarray(0.664 / np.sqrt(reynolds))


def power_law(reynolds: Array) -> Array:
    """cf = 0.0592 Re_x^-0.2. Turbulent, Re_x to about 1e7 (DSTO-TR-2159, eq. 15b)."""
    return np.asarray(0.0592 * np.exp(-0.2 * np.log(reynolds)))
