"""The gas across a layer, where pressure is constant and enthalpy varies."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from cmpexp.arrays import Array, arrays_in, map_arrays, pick, shape_of
from cmpexp.flow.state import State

In = TypeVar("In")
Out = TypeVar("Out")


class Fluid(NamedTuple):
    temperature: Array
    density: Array
    viscosity: Array
    prandtl: Array


def fluid_at(edge: State, enthalpy: Array, prandtl: Array | None) -> Fluid:
    """`prandtl` is the user's constant, or None for the gas's own."""
    gas, pressure = edge.gas, edge.pressure
    temperature = gas.temperature(enthalpy, pressure)
    own = gas.prandtl(temperature, pressure) if prandtl is None else prandtl
    return Fluid(temperature, gas.density(temperature, pressure), gas.viscosity(temperature, pressure), own)


def distinct(tree: In) -> tuple[In, NDArray[np.intp]]:
    """The different points of a nest of arrays, in a row; and which of them each point is."""
    shape = shape_of(tree)
    varying = [np.broadcast_to(array, shape).ravel() for array in arrays_in(tree) if array.size > 1]
    if not varying:
        return map_arrays(lambda array: array.reshape(1), tree), np.zeros(shape, np.intp)
    _, first, which = np.unique(np.column_stack(varying), axis=0, return_index=True, return_inverse=True)
    few = pick(tree, shape, first)
    return map_arrays(lambda array: np.broadcast_to(array, first.shape), few), which.reshape(shape)


def once_each(solve: Callable[[In], Out], tree: In) -> Out:
    """Solve each different point once. `solve` gets columns, and returns arrays with a row for each."""
    few, rows = distinct(tree)
    return map_arrays(lambda array: array[rows], solve(map_arrays(lambda array: array[:, None], few)))
