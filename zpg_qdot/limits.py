"""What each numeric input may be, in a deck and in Python alike. The limits lie far outside real use."""

from cmpexp.files.namelist import Key
from cmpexp.flow.state import TEMPERATURE_RANGE

MOST_STATIONS = 1_000_000
TEMPERATURE = Key(float, *TEMPERATURE_RANGE, "K")
LENGTH = Key(float, 1e-9, 1e6, "m")

LIMITS = {
    "x": LENGTH,
    "wall_temperature": TEMPERATURE,
    "emissivity": Key(float, 0, 1),
    "far_temperature": Key(float, 0, TEMPERATURE.high, "K"),
    "wall_heat_flux": Key(float, -1e12, 1e12, "W/m^2"),
    "wall_thickness": LENGTH,
    "wall_conductivity": Key(float, 0, 1e9, "W/(m K)"),
    "back_temperature": TEMPERATURE,
    "prandtl": Key(float, 0.1, 5),
    "reynolds_analogy_factor": Key(float, 0.1, 5),
}
