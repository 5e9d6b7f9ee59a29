"""Fractional solutions of the cluster LP."""

import ctypes
import os
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._columns import name_as_text
from ._context import Context, PathLike, c_text, run
from ._edges import whole_numbers
from ._matrices import as_reals
from ._native import copy_integers, library
from .errors import InputError
from .graph import Graph, GraphLike, as_graph

_ONE_OF = "use Solution.from_names or Solution.from_positions"


class _Positions(np.ndarray[Any, np.dtype[np.int32]]):
    """A set that came from a Solution, so that it cannot be taken for names when it goes back."""


def _are_numbers(members: Iterable[Any]) -> bool:
    return all(isinstance(member, int | float | np.number) for member in members)


def _find_names(graph: Graph, names: Iterable[Hashable]) -> list[int | None]:
    """The position of each name, or None. A file's names are text."""
    position = {name: at for at, name in enumerate(graph.names)}
    return [position.get(name, position.get(name_as_text(name))) for name in names]


class Solution:
    """Weighted sets of vertices. A vertex's missing mass is its singleton.

    `sets` holds positions in `names`. If that is None, they are positions in the graph that the
    solution is used with. Given whole numbers that fit a graph both as its names and as positions,
    a call refuses them: `from_names` and `from_positions` say which they are.
    """

    _graph: Graph | None = None
    _may_be_names = False

    def __init__(self, sets: Iterable[Iterable[Hashable]], weights: ArrayLike) -> None:
        given = [*sets]
        are_positions = all(isinstance(members, _Positions) for members in given)
        lists: list[Any] = given if are_positions else [[*members] for members in given]
        self.weights: NDArray[np.float64] = as_reals(weights, "the weights")
        self.sets: list[NDArray[np.int32]] = []
        if are_positions or _are_numbers(chain.from_iterable(lists)):
            self.sets = [whole_numbers(s, "a set's members").view(_Positions) for s in lists]
            self._may_be_names = not are_positions
        else:
            self._take_names(lists)

    def _take_names(self, sets: Iterable[Iterable[Hashable]]) -> None:
        position: dict[Hashable, int] = {}
        self.sets = [
            np.array([position.setdefault(name, len(position)) for name in members], np.int32)
            for members in sets
        ]
        self.names = [*position]

    @staticmethod
    def from_names(sets: Iterable[Iterable[Hashable]], weights: ArrayLike) -> "Solution":
        solution = Solution([], weights)
        solution._take_names(sets)
        return solution

    @staticmethod
    def from_positions(sets: Iterable[Iterable[int]], weights: ArrayLike) -> "Solution":
        """Positions count from 0, in the order of the graph's `names`."""
        return Solution(
            (whole_numbers([*s], "a set's members").view(_Positions) for s in sets), weights
        )

    @staticmethod
    def from_incidence(
        matrix: Any, weights: ArrayLike, names: Sequence[Hashable] | None = None
    ) -> "Solution":
        """A row of 0 and 1 for each set, with a column for each vertex: dense, sparse or a table.

        The columns are the graph's vertices in order, unless `names` or the table's titles name
        them. A row of zeros is left out.
        """
        names = [*matrix.columns] if names is None and hasattr(matrix, "columns") else names
        held = matrix.tocsr() if hasattr(matrix, "tocsr") else np.asarray(matrix)
        amounts = as_reals(weights, "the weights")
        if held.ndim != 2 or amounts.shape != (held.shape[0],):
            raise InputError(
                f"{amounts.size} weights for the rows of a matrix of shape {held.shape}"
            )
        if names is not None and len(names) != held.shape[1]:
            raise InputError(f"{len(names)} names for {held.shape[1]} columns")
        rows, columns = held.nonzero()
        if len(rows) and np.any(np.asarray(held[rows, columns]) != 1):
            raise InputError("an incidence matrix holds only 0 and 1")
        used, starts = np.unique(rows, return_index=True)
        sets = np.split(columns.astype(np.int32).view(_Positions), starts[1:])[: len(used)]
        solution = Solution(sets, amounts[used])
        solution.names = names
        solution._columns = held.shape[1] if names is None else None
        return solution

    _columns: int | None = None

    @cached_property
    def names(self) -> Sequence[Hashable] | None:
        return None if self._graph is None else self._graph.names

    def groups(self) -> list[list[Hashable]]:
        """Each set by its vertices' names."""
        names = self.names
        if names is None:
            raise InputError("this solution has only positions; a graph's `names` has their names")
        return [[names[at] for at in members.tolist()] for members in self.sets]

    @staticmethod
    def read(graph: GraphLike, path: PathLike, **options: Any) -> "Solution":
        held = as_graph(graph, options)
        return run(lambda context: from_native(to_native(context, held, path), held), options)

    def write(self, graph: GraphLike, path: PathLike, **options: Any) -> None:
        held = as_graph(graph, options)

        def job(context: Context) -> None:
            native = to_native(context, held, self)
            context.call("solution_write", held._handle, native, c_text(path))

        run(job, options)

    def _positions_in(self, graph: Graph) -> NDArray[np.int32]:
        """The members of all sets, one after another."""
        members = whole_numbers(np.concatenate([[], *self.sets]), "a set's members")
        if self._columns not in (None, graph.vertices):
            raise InputError(f"{self._columns} columns for {graph.vertices} vertices")
        if self._graph is graph or (self.names is None and not self._may_be_names):
            return members
        used, places = np.unique(members, return_inverse=True)
        names = used.tolist() if self.names is None else [self.names[at] for at in used.tolist()]
        found = _find_names(graph, names)
        if None in found and self.names is not None:
            raise InputError(f"the graph has no vertex {names[found.index(None)]!r}")
        if None in found:
            return members
        are_positions_too = self.names is None and all(0 <= at < graph.vertices for at in names)
        if are_positions_too and found != names:
            raise InputError(f"the sets' numbers could be vertex names or positions; {_ONE_OF}")
        return np.array(found, np.int32)[places]

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "names": self.names, "_graph": None}

    def __repr__(self) -> str:
        return f"<Solution of {len(self.sets)} sets>"


SolutionLike: TypeAlias = Solution | PathLike


def from_native(handle: ctypes.c_void_p | int, graph: Graph | None) -> Solution:
    solution = Solution([], np.zeros(library.cclp_solution_sets(handle)))
    solution._graph = graph
    size, weight = ctypes.c_int32(), ctypes.c_double()
    for index in range(len(solution.weights)):
        members = library.cclp_solution_set(handle, index, ctypes.byref(size), ctypes.byref(weight))
        solution.sets.append(copy_integers(members, size.value).view(_Positions))
        solution.weights[index] = weight.value
    return solution


def to_native(context: Context, graph: Graph, solution: SolutionLike) -> ctypes.c_void_p:
    if isinstance(solution, str | os.PathLike):
        return context.make("solution", "solution_read", graph._handle, c_text(solution))
    if not isinstance(solution, Solution):
        raise InputError("z is a path or a Solution, such as lp(graph).solution")
    weights = as_reals(solution.weights, "the weights")
    members = solution._positions_in(graph)
    starts = np.cumsum([0, *map(len, solution.sets)], dtype=np.int64)
    if weights.shape != (len(solution.sets),):
        raise InputError(f"{weights.size} weights for {len(solution.sets)} sets")
    arrays = starts.ctypes, members.ctypes, weights.ctypes
    return context.make("solution", "solution_from_sets", graph._handle, len(weights), *arrays)
