"""Transition: Dhawan and Narasimha's (1958) blend of a laminar and a turbulent layer by intermittency."""

from dataclasses import replace
from functools import partial, reduce

import numpy as np

from cmpexp.arrays import Array
from zpg_qdot.case import Case
from zpg_qdot.layer import Layer
from zpg_qdot.methods import method_named
from zpg_qdot.methods.interface import Local, Method
from zpg_qdot.methods.transformed import CONE_LENGTHS

SPREADS = np.sqrt(np.log(100) / 0.412)
"""The distance from onset to 99% intermittency, over lambda."""


def zone(case: Case) -> tuple[Array, Array]:
    """The x of onset, and the length of the zone. Without the user's, Re_lambda = 9 Re_onset^0.75."""
    given, unit = case.options.transition, case.edge.unit_reynolds
    assert given
    onset = given.x if given.reynolds is None else given.reynolds / unit
    assert onset is not None
    if case.path:  # the edge varies: onset is where Re_x first reaches its value
        if given.reynolds is not None:
            x = min(case.path.length, 1e4) * np.geomspace(1e-10, 1, 2000)
            reached = np.maximum.accumulate(case.path.edge(x).unit_reynolds * x)
            onset = np.asarray(np.interp(given.reynolds, reached, x, right=x[-1]))
        unit = case.path.edge(np.minimum(onset, case.path.length)).unit_reynolds
    return onset, SPREADS * 9 * (onset * unit) ** 0.75 / unit if given.length is None else given.length


def intermittency(case: Case, x: Array) -> Array:
    """1 - exp(-0.412 ((x - onset) / lambda)^2): the share of time for which the layer is turbulent.

    On a cone the spots cover a widening surface, so one factor (x - onset) becomes onset ln(x / onset).
    """
    onset, length = zone(case)
    past = np.maximum(x - onset, 0)
    swept = onset * np.log1p(past / onset) if case.geometry == "cone" else past
    return np.asarray(-np.expm1(-0.412 * past * swept * (SPREADS / length) ** 2))


def turbulent_run(case: Case) -> Array:
    """The x at which a layer turbulent from the tip is as thick as one that began at the virtual origin."""
    assert case.options.transition
    origin, onset = case.options.transition.origin, zone(case)[0]
    share = (onset if origin is None else origin) / case.x
    run = case.x * (1 - (share ** CONE_LENGTHS[True] if case.geometry == "cone" else share))
    return np.where(case.x > onset, np.maximum(run, 1e-9 * case.x), onset)


def _blend(laminar: Method, turbulent: Method, layer: Layer) -> Local:
    case = layer.case
    assert laminar.evaluate and turbulent.evaluate
    share, plain = intermittency(case, case.x), case.options._replace(transition=None)
    before = laminar.evaluate(Layer(replace(case, options=plain), layer.wall_temperature))
    after = turbulent.evaluate(
        Layer(replace(case, x=turbulent_run(case), options=plain), layer.wall_temperature)
    )
    cf, stanton, heat_flux = (
        (1 - share) * one + share * other
        for one, other in (
            (before.cf, after.cf),
            (before.stanton, after.stanton),
            (before.heat_flux, after.heat_flux),
        )
    )
    weight = share * after.stanton / stanton
    adiabatic = (1 - weight) * before.adiabatic_wall_temperature + weight * after.adiabatic_wall_temperature
    hottest = [
        t
        for part in (before, after)
        for t in (part.reference_temperature, part.peak_temperature)
        if t is not None
    ]
    return Local(
        cf, stanton, heat_flux, adiabatic, peak_temperature=reduce(np.maximum, hottest) if hottest else None
    )


def method_for(case: Case, name: str) -> Method:
    """The named method as the case has it: with transition, a turbulent method begins laminar."""
    method, transition = method_named(name), case.options.transition
    if not (transition and method.turbulent and method.evaluate) or case.path:
        return method
    laminar = method_named(transition.laminar or method.partner)
    laminar = laminar if laminar.evaluate else method_named("similarity")  # what a laminar march gives here
    return Method(
        method.label, True, partial(_blend, laminar, method), chunk=min(laminar.chunk, method.chunk)
    )
