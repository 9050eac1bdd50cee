"""Warnings for use outside a method's range, and for the copied faults where they matter."""

import numpy as np

from cmpexp.log import Log
from zpg_qdot.case import Case
from zpg_qdot.layer import Layer
from zpg_qdot.methods.interface import Local, Method

LOWEST_REYNOLDS = {False: 1e3, True: 1e5}
POWER_LAW_TOP = 2e7
"""Here the power law is 5% below the Schultz-Grunow law, and the gap grows."""


def check_edge(case: Case, log: Log) -> None:
    edge = case.edge
    log.refuse(
        edge.velocity < 1e-9,
        "the gas at the edge is at rest, so there is no boundary layer; give a Mach number above 0, "
        "or expand the gas first",
        subject="mach",
    )
    edge.gas.transport.check(edge.temperature, log)
    if edge.reynolds_viscosity is not edge.viscosity:
        mismatch = edge.viscosity / edge.reynolds_viscosity - 1
        log.warn(
            np.abs(mismatch) > 0.02,
            "cold-edge viscosity mismatch: at {:.1f} K legacy physics uses two edge viscosities that differ "
            "by {:.1%}, which shifts laminar cf and qdot by {:+.1%}",
            *(edge.temperature, np.abs(mismatch), (1 + mismatch) ** -0.5 - 1),
        )


def check_layer(layer: Layer, local: Local, log: Log) -> None:
    gas, stop = layer.gas, layer.case.physics.temperature_stop
    log.warn(
        local.adiabatic_wall_temperature >= stop,
        f"the {stop:g} K stop: legacy physics holds the adiabatic wall temperature there, and F_c, F_Rex, "
        "T*, cf and qdot are built on it",
    )
    gas.check(local.adiabatic_wall_temperature, layer.edge.pressure, log)
    for temperature in (layer.wall_temperature, local.reference_temperature):
        if temperature is not None:
            gas.check(temperature, layer.edge.pressure, log)
            gas.transport.check(temperature, log)


def check_reynolds(case: Case, method: Method, local: Local, log: Log) -> None:
    lowest, kind = LOWEST_REYNOLDS[method.turbulent], "turbulent" if method.turbulent else "laminar"
    log.warn(
        case.reynolds < lowest,
        f"Re_x = {{:.3g}} is below {lowest:.0e}, outside the range of the {kind} methods",
        case.reynolds,
    )
    if method.turbulent and local.f_rex is not None:
        incompressible = local.f_rex * case.reynolds
        log.warn(
            incompressible > POWER_LAW_TOP,
            f"{method.label}: Rex_i = {{:.3g}} is above {POWER_LAW_TOP:.0e}, where the power law gives cf "
            "more than 5% low",
            incompressible,
        )
