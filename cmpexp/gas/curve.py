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
        self._powers = [np.append(row, np.nan) for row in powers]

    def __call__(self, x: Array) -> Array:
        position = np.sqrt((x - self._start) * self._scale)
        whole = np.floor(position)
        piece = np.fmin(whole, len(self._powers[0]) - 1).astype(np.intp)
        position -= whole
        value: Array = self._powers[0][piece]
        for row in self._powers[1:]:
            value *= position
            value += row[piece]
        return value
