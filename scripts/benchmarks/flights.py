"""The wall through a flight."""

import numpy as np

from benchmarks.timing import best_times, report
from zpg_qdot import Trajectory, WallLayer, transient

TIME = np.linspace(0, 300, 301)
CLIMB_AND_DIVE = Trajectory(
    TIME, 45e3 * np.sin(np.pi * TIME / 310) ** 2, mach=7 * np.sin(np.pi * TIME / 305) ** 2
)
LAYERS = [
    WallLayer(1.5e-3, 7900, [450, 555, 640], [13.8, 19.8, 28], temperatures=[250, 600, 1200]),
    WallLayer(10e-3, 480, 1000, [0.06, 0.09, 0.15], temperatures=[250, 600, 1200]),
    WallLayer(2e-3, 2700, 900, 167),
]


def fly(stations: int) -> object:
    """From the pad to Mach 7 and back: a cone, with transition and radiation."""
    return transient(
        trajectory=CLIMB_AND_DIVE, layers=LAYERS, initial_temperature=288, emissivity=0.7, geometry="cone",
        half_angle=10, x=np.linspace(0.1, 2, stations), transition_reynolds=2e6, methods="van_driest",
    )  # fmt: skip


def flight() -> None:
    few, many = best_times(lambda: fly(100), lambda: fly(400), repeats=2)
    report("300 s flight, 100 stations: real time / ours", 300 / few, f"{few:.2g} s", least=100)
    report("time per station, 400 stations / 100", many / few / 4, f"{many:.2g} s", most=1.25)
