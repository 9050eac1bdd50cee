"""From a case to its answers: each method, with the wall in balance."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from cmpexp.arrays import Array, in_chunks
from cmpexp.log import Log
from zpg_qdot.case import Case
from zpg_qdot.layer import Layer
from zpg_qdot.methods.interface import Local, Method
from zpg_qdot.methods.transition import method_for
from zpg_qdot.ranges import check_edge, check_interaction, check_layer, check_reynolds
from zpg_qdot.wall.steady import as_reported, balance

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Answer(NamedTuple):
    """One method's answer. The temperatures are None where the wall's is given."""

    local: Local
    wall_temperature: Array | None = None
    evaluated_at: Array | None = None
    """The wall temperature that `local` was worked out for, if the report's loops left it a step behind."""


def solve(
    case: Case,
    methods: Sequence[str],
    log: Log,
    stations: bool = False,
    executor: "Executor | None" = None,
    progress: Callable[[int], None] | None = None,
) -> dict[str, Answer]:
    """The answer of each method at every point.

    `stations` says that the points run along one surface, where a low Re_x near the tip needs no warning.
    """
    size = min(method_for(case, name).chunk for name in methods)
    return in_chunks(partial(_solve, tuple(methods), stations), case, log, executor, progress, size)


def _solve(methods: Sequence[str], stations: bool, case: Case, log: Log) -> dict[str, Answer]:
    check_edge(case, log)
    if not stations:
        check_interaction(case, log)
    given = None if case.wall.temperature is None else Layer(case, case.wall.temperature)
    answers = {}
    for name in methods:
        method = method_for(case, name)
        layer, answer = (given, Answer(method.evaluate(given))) if given else _balanced(case, method, log)
        log.fail(~np.isfinite(answer.local.heat_flux), f"{name} did not converge at x = {{:g}} m", case.x)
        check_layer(layer, answer.local, log)
        if not stations:
            check_reynolds(case, method, answer.local, log)
        answers[name] = answer
    return answers


def _balanced(case: Case, method: Method, log: Log) -> tuple[Layer, Answer]:
    def flux(temperature: Array) -> Array:
        return method.evaluate(Layer(case, temperature)).heat_flux

    edge, wall = case.edge, case.wall
    temperature = balance(wall, flux, edge.gas.temperature(edge.total_enthalpy, edge.pressure), log)
    if not case.physics.report_iteration:
        layer = Layer(case, temperature)
        return layer, Answer(method.evaluate(layer), temperature)
    evaluated_at, temperature = as_reported(wall, flux, temperature)
    layer = Layer(case, evaluated_at)
    local = method.evaluate(layer)
    scale = np.abs(wall.radiated(temperature)) + np.abs(wall.conducted(temperature))
    gap = np.abs(flux(temperature) - wall.removed(temperature)) / scale
    log.warn(
        (gap > 0.005) & (evaluated_at != temperature),
        "the report's iteration leaves the wall balance open by {:.1%}; lower Delta_stop",
        gap,
    )
    return layer, Answer(local, temperature, evaluated_at)
