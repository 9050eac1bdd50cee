"""For methods that work along a whole surface: which stations of an array lie on the same one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cmpexp.arrays import arrays_in, pick, shape_of
from zpg_qdot.case import Case
from zpg_qdot.methods.fluid import distinct

START = 1e-10
"""Work along a surface begins at this share of its length."""


def surface_of(case: Case) -> Case:
    """The case with its stations taken away."""
    return case.at(np.array(min(case.path.length, 1.0))) if case.path else replace(case, x=np.array(1.0))


def length_for(case: Case, farthest: float) -> float:
    """It is rounded up, so that the answer at a station hardly depends on which others are asked."""
    ends = case.path.length if case.path else np.inf
    return ends if farthest > ends / 8 else float(2 ** np.ceil(np.log2(farthest)))


def each_surface(case: Case) -> Iterator[tuple[Case, float, NDArray[np.bool_]]]:
    """A case at a single point, the length to work along, and which of the flattened points that serves."""
    shape = shape_of(case)
    surfaces, which = distinct(surface_of(case))
    x, which = np.broadcast_to(case.x, shape).ravel(), np.broadcast_to(which, shape).ravel()
    for index in np.unique(which):
        surface = pick(surfaces, shape_of(surfaces), int(index))
        waiting = (which == index) & np.isfinite(x + sum(arrays_in(surface))) & (surface.edge.velocity > 0)
        while waiting.any():  # more than once only if the stations span over nine decades
            farthest = x[waiting].max()
            chosen = waiting & (x > 10 * START * farthest)
            waiting &= ~chosen
            yield surface, length_for(case, farthest), chosen
