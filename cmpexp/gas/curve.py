"""A smooth function of one variable, stored as cubic pieces for speed on large arrays."""

from collections.abc import Callable

import numpy as np

from cmpexp.arrays import Array

_NODES = np.array([0, 1 / 3, 2 / 3, 1])


class Curve:
    """`function` between `start` and `stop`, on pieces even in sqrt(x - start). Outside them it is NaN."""

    def __init__(self, function: Callable[[Array], Array], start: float, stop: float, pieces: int) -> None:
        self._start, self._scale = start, pieces**2 / (stop - start)
        samples = function(start + (np.arange(pieces) + _NODES[:, None]) ** 2 / self._scale)
        powers = np.linalg.inv(np.vander(_NODES)) @ (samples - samples[0])
        powers[3] = samples[0]
        self._powers = np.ascontiguousarray(np.vstack([powers.T, np.full(4, np.nan)]))

    def __call__(self, x: Array) -> Array:
        position = np.sqrt((x - self._start) * self._scale)
        whole = np.floor(position)
        position -= whole
        powers = self._powers.take(np.fmin(whole, len(self._powers)).astype(np.intp), axis=0, mode="clip")
        value: Array = powers[..., 0] * position
        for index in (1, 2):
            value += powers[..., index]
            value *= position
        value += powers[..., 3]
        return value
