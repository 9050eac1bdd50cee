"""A smooth function of two variables: a bicubic spline through values on an even grid.

SciPy's would serve, but importing it takes longer than making a whole equilibrium table.
"""

import numpy as np

from cmpexp.arrays import Array

_BASIS = np.array([[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 0, 3, 0], [1, 4, 1, 0]]) / 6
"""The four cubic B-splines over one cell, in falling powers."""


def _coefficients(values: Array) -> Array:
    """B-spline coefficients along the first axis, with not-a-knot ends."""
    size = len(values) + 2
    matrix = (np.eye(size, k=-1) + 4 * np.eye(size) + np.eye(size, k=1)) / 6
    matrix[0, :5] = matrix[-1, -5:] = (1, -4, 6, -4, 1)
    return np.asarray(np.linalg.solve(matrix, np.pad(values, ((1, 1), (0, 0)))), dtype=float)


def _locate(grid: Array, x: Array, slope: bool) -> tuple[Array, Array]:
    """The cell of each x, and the weights of its four coefficients in the value or in the slope."""
    step = grid[1] - grid[0]
    free = (x - grid[0]) / step
    position = np.clip(free, 0, len(grid) - 1)
    cell = np.fmin(np.floor(position), len(grid) - 2)
    t = position - cell
    one = np.ones_like(t)
    powers = [3 * t * t, 2 * t, one, 0 * t] if slope else [t * t * t, t * t, t, one]
    weights = np.stack(powers, axis=-1) @ _BASIS
    return cell, weights * ((free == position) / step)[..., None] if slope else weights


class Surface:
    """Past the ends of the grid, the value at the nearest end holds."""

    def __init__(self, x: Array, y: Array, values: Array) -> None:
        self._x, self._y = x, y
        coefficients = _coefficients(_coefficients(values).T).T
        windows = np.lib.stride_tricks.sliding_window_view(coefficients, (4, 4))
        self._cells = windows.reshape(-1, 4, 4)

    def __call__(self, x: Array, y: Array, slope: str = "") -> Array:
        """The value or, with `slope` "x" or "y", that derivative."""
        row, along_x = _locate(self._x, x, slope == "x")
        column, along_y = _locate(self._y, y, slope == "y")
        cells = self._cells[(row * (len(self._y) - 1) + column).astype(np.intp)]
        value: Array = np.einsum("...i,...i->...", np.einsum("...ij,...j->...i", cells, along_y), along_x)
        return value
