"""Qdot, the heat rate from the tip to x."""

from cmpexp.arrays import Array
from zpg_qdot.layer import Layer
from zpg_qdot.methods import method_named
from zpg_qdot.methods.interface import Local


def total_heat_rate(layer: Layer, name: str, local: Local) -> Array:
    return report_total(layer, method_named(name).turbulent, local)


def report_total(layer: Layer, turbulent: bool, local: Local) -> Array:
    """DSTO-TR-2159's eq. 23 as the original used it, W/m.

    It has the user's R_f in the laminar column too, no cone factor, and the wall temperature at x all
    along, so it is not the integral of qdot.
    """
    case, edge = layer.case, layer.edge
    assert local.f_c is not None and local.f_rex is not None
    constant, power = (0.037, 0.2) if turbulent else (0.664, 0.5)
    friction = constant / (local.f_c * (local.f_rex * case.mass_flux * case.x / edge.viscosity) ** power)
    stanton = friction * case.options.reynolds_analogy_factor
    return layer.heat_flux(stanton, layer.recovery(turbulent).enthalpy) * case.x
