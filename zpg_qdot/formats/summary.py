"""The JSON document of a deck run."""

from typing import Any

from cmpexp.files.table import state_values
from zpg_qdot.run import Run

QUANTITIES = (
    "cf", "heat_flux", "wall_temperature", "stanton", "shear", "viscous_length", "radiated", "conducted",
    "total_heat_rate", "adiabatic_wall_temperature", "reference_temperature", "f_c", "f_rex",
    "incompressible_reynolds",
)  # fmt: skip


def summary(run: Run) -> dict[str, Any]:
    case = run.result.case
    methods: dict[str, dict[str, Any]] = {}
    for name, method in run.result.items():
        methods[name] = {key: float(v) for key in QUANTITIES if (v := getattr(method, key)) is not None}
        if run.third:
            methods[name][run.third.key] = run.third.values[name]
    return {
        "title": run.folder.flow.title,
        "physics": case.physics.name,
        "geometry": case.geometry,
        "x": float(case.x),
        "edge": state_values(case.edge),
        "methods": methods,
        "warnings": run.warnings,
    }
