"""Fractional solutions of the cluster LP."""

import ctypes
import os
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._context import Context, PathLike, c_text, run
from ._edges import whole_numbers
from ._native import copy_integers, library
from ._values import as_values
from .errors import InputError
from .graph import Graph, GraphLike, as_graph


class Solution:
    """Weighted sets of vertex numbers. A vertex's missing mass is its singleton."""

    def __init__(self, sets: Iterable[Iterable[int]], weights: ArrayLike) -> None:
        self.sets: list[NDArray[np.int32]] = [whole_numbers([*s], "a set's members") for s in sets]
        self.weights: NDArray[np.float64] = as_values(weights, "the weights")

    @staticmethod
    def read(graph: GraphLike, path: PathLike, **options: Any) -> "Solution":
        held = as_graph(graph, options)
        return run(lambda context: from_native(to_native(context, held, path)), options)

    def write(self, graph: GraphLike, path: PathLike, **options: Any) -> None:
        held = as_graph(graph, options)

        def job(context: Context) -> None:
            native = to_native(context, held, self)
            context.call("solution_write", held._handle, native, c_text(path))

        run(job, options)

    def __repr__(self) -> str:
        return f"<Solution of {len(self.sets)} sets>"


SolutionLike: TypeAlias = Solution | PathLike


def from_native(handle: ctypes.c_void_p | int) -> Solution:
    solution = Solution([], np.zeros(library.cclp_solution_sets(handle)))
    size, weight = ctypes.c_int32(), ctypes.c_double()
    for index in range(len(solution.weights)):
        members = library.cclp_solution_set(handle, index, ctypes.byref(size), ctypes.byref(weight))
        solution.sets.append(copy_integers(members, size.value))
        solution.weights[index] = weight.value
    return solution


def to_native(context: Context, graph: Graph, solution: SolutionLike) -> ctypes.c_void_p:
    if isinstance(solution, str | os.PathLike):
        return context.make("solution", "solution_read", graph._handle, c_text(solution))
    if not isinstance(solution, Solution):
        raise InputError("z is a path or a Solution, such as lp(graph).solution")
    weights = as_values(solution.weights, "the weights")
    members = whole_numbers(np.concatenate([[], *solution.sets]), "a set's members")
    starts = np.cumsum([0, *map(len, solution.sets)], dtype=np.int64)
    if weights.shape != (len(solution.sets),):
        raise InputError(f"{weights.size} weights for {len(solution.sets)} sets")
    arrays = starts.ctypes, members.ctypes, weights.ctypes
    return context.make("solution", "solution_from_sets", graph._handle, len(weights), *arrays)
