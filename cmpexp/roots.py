"""Root finding on whole arrays. A point that does not converge comes back as NaN."""

from collections.abc import Callable

import numpy as np

from cmpexp.arrays import Array


def newton(step: Callable[[Array], Array], x: Array, tolerance: float = 1e-7, limit: int = 60) -> Array:
    """Newton's method for a positive unknown. `step(x)` is f/f'; the error is about `tolerance` squared."""
    for _ in range(limit):
        change = np.clip(step(x), -x, 0.5 * x)
        x = x - change
        moving = np.abs(change) > tolerance * x
        if not moving.any():
            return x
    return np.where(moving, np.nan, x)


def bracketed(
    function: Callable[[Array], Array],
    a: Array,
    b: Array,
    fa: Array,
    fb: Array,
    tolerance: float = 1e-11,
    limit: int = 200,
) -> Array:
    """The root between `a` and `b`, where the function has the values `fa` and `fb`.

    False position with Anderson and Bjorck's scaling. Where that is slow, every other step bisects.
    `tolerance` is the relative width of the final bracket. Without a change of sign the result is NaN.
    """
    a, b, fa, fb = np.broadcast_arrays(a, b, fa, fb)
    b = np.where(fa * fb <= 0, b, np.nan)
    for count in range(limit):
        width, least = a - b, tolerance * np.abs(b)
        moving = (np.abs(width) > 2 * least) & (fb != 0)
        if not moving.any():
            return b
        step = 0.5 * width if count > 10 and count % 2 else width * fb / (fb - fa)
        x = np.where(moving, b + np.copysign(np.maximum(np.abs(step), least), width), b)
        fx = function(x)
        crossed = fx * fb < 0
        scale = 1 - fx / fb
        a = np.where(crossed, b, a)
        fa = np.where(crossed, fb, fa * np.where(scale > 0, scale, 0.5))
        b, fb = np.where(np.isnan(fx), np.nan, x), fx
    return np.where(moving, np.nan, b)
