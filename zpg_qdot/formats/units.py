"""Units that a table's header may name."""

import math
import re

_FOOT, _POUND, _FORCE = 0.3048, 0.45359237, 4.4482216152605

UNITS: dict[str, dict[str, float | tuple[float, float]]] = {
    "number": {"": 1, "-": 1, "1": 1, "nd": 1, "none": 1},
    "length": {
        "m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1, "km": 1e3, "cm": 1e-2, "mm": 1e-3,
        "um": 1e-6, "ft": _FOOT, "feet": _FOOT, "kft": 1e3 * _FOOT, "in": 0.0254, "inch": 0.0254,
    },
    "time": {"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1, "ms": 1e-3, "min": 60, "h": 3600},
    "speed": {
        "m/s": 1, "m/sec": 1, "mps": 1, "m_s": 1, "km/s": 1e3, "km/h": 1 / 3.6, "kph": 1 / 3.6,
        "mph": 0.44704, "ft/s": _FOOT, "ft/sec": _FOOT, "fps": _FOOT, "ft_s": _FOOT, "kt": 1852 / 3600,
        "kts": 1852 / 3600, "knots": 1852 / 3600,
    },
    "temperature": {
        "k": 1, "kelvin": 1, "c": (1, 273.15), "degc": (1, 273.15), "degk": 1, "r": 1 / 1.8, "degr": 1 / 1.8,
        "f": (1 / 1.8, 459.67 / 1.8), "degf": (1 / 1.8, 459.67 / 1.8),
    },
    "pressure": {
        "pa": 1, "n/m2": 1, "hpa": 100, "kpa": 1e3, "MPa": 1e6, "bar": 1e5, "mbar": 100, "atm": 101325,
        "psi": _FORCE / 0.0254**2, "psia": _FORCE / 0.0254**2, "psf": _FORCE / _FOOT**2,
    },
    "density": {"kg/m3": 1, "g/cm3": 1e3, "lbm/ft3": _POUND / _FOOT**3, "slug/ft3": _FORCE / _FOOT**4},
    "viscosity": {"pas": 1, "kg/ms": 1, "kg/m/s": 1},
    "heat flux": {
        "w/m2": 1, "kw/m2": 1e3, "MW/m2": 1e6, "w/cm2": 1e4, "btu/ft2s": 11356.527, "btu/ft2/s": 11356.527,
    },
    "conductivity": {"w/mk": 1, "w/m/k": 1},
    "mass flux": {"kg/m2s": 1, "kg/m2/s": 1, "lbm/ft2s": _POUND / _FOOT**2},
    "enthalpy": {"j/kg": 1, "kj/kg": 1e3, "MJ/kg": 1e6, "btu/lbm": 2326.0},
    "degrees": {"deg": 1, "": 1, "degrees": 1, "rad": 180 / math.pi},
    "radians": {"rad": 1, "deg": math.pi / 180, "": math.pi / 180, "degrees": math.pi / 180},
}  # fmt: skip
"""By dimension: a factor to our unit, or a factor and an offset. Ours comes first. An M must be a capital."""

IMPERIAL = re.compile(
    r"(?<![a-z])(k?ft|feet|fps|mph|knots?|kts?|inch(es)?|psia?|psf|btu)(?![a-z])|^in$", re.I
)


def conversion(unit: str, dimension: str) -> tuple[float, float] | None:
    """The factor and offset from a unit, however it is typed. None if it is not a unit of that dimension."""
    plain = unit.translate(str.maketrans("²³µμ", "23uu"))
    plain = re.sub(r"[\s^*.()·°º\u200b]", "", plain)
    found = UNITS[dimension].get(plain) or UNITS[dimension].get(plain.lower())
    if found is None or plain == "Mm":
        return None
    return found if isinstance(found, tuple) else (found, 0.0)


_SHOWN = {
    "length": "m", "time": "s", "speed": "m/s", "temperature": "K", "pressure": "Pa", "density": "kg/m^3",
    "heat flux": "W/m^2", "conductivity": "W/m/K", "mass flux": "kg/m^2/s", "enthalpy": "J/kg",
    "per length": "1/m", "degrees": "deg", "radians": "rad", "heat load": "J/m^2",
}  # fmt: skip
_DIMENSIONS = {
    "temperature": "temperature", "pressure": "pressure", "velocity": "speed", "density": "density",
    "unit_reynolds": "per length", "heat_flux": "heat flux", "length": "length", "thickness": "length",
    "enthalpy": "enthalpy", "heat_load": "heat load", "shear": "pressure", "time": "time",
    "altitude": "length", "film_coefficient": "mass flux",
}  # fmt: skip


def labelled(name: str, dimension: str = "") -> str:
    """A column heading with its unit. Without a dimension, the end of the name tells it."""
    dimension = dimension or next((d for end, d in _DIMENSIONS.items() if name.endswith(end)), "")
    dimension = "length" if name in ("x", "y") else dimension
    return f"{name} [{_SHOWN[dimension]}]" if dimension in _SHOWN else name
