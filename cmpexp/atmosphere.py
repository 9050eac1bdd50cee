"""The U.S. Standard Atmosphere, 1976, to 86 km."""

from typing import NamedTuple

import numpy as np

from cmpexp.arrays import Array
from cmpexp.flow.state import within
from cmpexp.log import Log

ALTITUDE_RANGE = (-5e3, 86e3)
GAS_CONSTANT = 8314.32 / 28.9644
EARTH_RADIUS = 6356766.0
_HYDROSTATIC = 9.80665 / GAS_CONSTANT
_BASES = np.array([0.0, 11e3, 20e3, 32e3, 47e3, 51e3, 71e3])
_LAPSES = np.array([-6.5e-3, 0.0, 1e-3, 2.8e-3, 0.0, -2.8e-3, -2e-3])


class Atmosphere(NamedTuple):
    """Pa, K and kg/m^3. Above 80 km the temperature is the molecular-scale one, at most 0.04% high."""

    pressure: Array
    temperature: Array
    density: Array


def _log_pressure_drop(base: Array, lapse: Array, rise: Array) -> Array:
    """Over `rise` metres of geopotential height, from a temperature of `base`."""
    isothermal = lapse == 0
    sloped = np.log1p(lapse * rise / base) / np.where(isothermal, 1, lapse)
    return _HYDROSTATIC * np.where(isothermal, rise / base, sloped)


_TEMPERATURES = 288.15 + np.cumsum([0, *(_LAPSES[:-1] * np.diff(_BASES))])
_DROPS = np.cumsum([0, *_log_pressure_drop(_TEMPERATURES[:-1], _LAPSES[:-1], np.diff(_BASES))])


def atmosphere(altitude: Array, log: Log) -> Atmosphere:
    """The state at a geometric altitude, in metres."""
    altitude = within(altitude, ALTITUDE_RANGE, "altitude", " m", log)
    height = EARTH_RADIUS * altitude / (EARTH_RADIUS + altitude)
    layer = np.searchsorted(_BASES[1:], height)
    base, lapse, rise = _TEMPERATURES[layer], _LAPSES[layer], height - _BASES[layer]
    temperature = base + lapse * rise
    pressure = 101325.0 * np.exp(-_DROPS[layer] - _log_pressure_drop(base, lapse, rise))
    return Atmosphere(pressure, temperature, pressure / (GAS_CONSTANT * temperature))
