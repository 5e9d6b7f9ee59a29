"""A graph as arrays, and the way there from rows."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._values import as_values, is_missing
from .errors import InputError, warn


class Edges(NamedTuple):
    vertices: int
    ends: NDArray[np.int32]
    values: NDArray[np.float64] | None
    names: list[Hashable] | None = None
    sources: dict[Hashable, Any] | None = None  # by name, where a table has columns of them


def whole_numbers(numbers: ArrayLike, what: str) -> NDArray[np.int32]:
    array = np.asarray(numbers)
    if array.size and not (
        array.dtype.kind in "iuf"
        and 0 <= array.min() <= array.max() < 2**31 - 1
        and (array.dtype.kind != "f" or np.all(array == np.floor(array)))
    ):
        raise InputError(f"{what} must be whole numbers from 0 to 2^31 - 2")
    return np.ascontiguousarray(array, np.int32)


def without_missing(edges: Edges) -> Edges:
    if edges.values is None or not np.any(unknown := np.isnan(edges.values)):
        return edges
    warn(f"{np.sum(unknown)} rows have no value, and their pairs count as unlisted")
    return edges._replace(ends=edges.ends[~unknown], values=edges.values[~unknown])


def as_table(rows: Any) -> NDArray[Any]:
    try:
        table: NDArray[Any] = rows if isinstance(rows, np.ma.MaskedArray) else np.asarray(rows)
    except ValueError:
        raise InputError("the rows of an edge list must be equally long") from None
    # NumPy would turn the numbers beside a text into texts.
    has_truths = isinstance(rows, list) and table.shape[1:] == (3,) and isinstance(rows[0][2], bool)
    if has_truths:
        return as_table([(u, v, *as_values([value], "the values")) for u, v, value in rows])
    return np.asarray(rows, object) if table.dtype.kind in "UST" else table


def is_pairs_and_values(source: Any) -> bool:
    """Whether it is (uv, costs), as the multicut libraries take a graph."""
    if not isinstance(source, tuple | list) or len(source) != 2:
        return False
    return np.asarray(source[0], object).ndim == 2 and np.asarray(source[1], object).ndim == 1


def from_rows(rows: Any, vertices: int | None = None) -> Edges:
    if is_pairs_and_values(rows):
        edges, values = from_rows(rows[0], vertices), as_values(rows[1], "the values")
        if edges.values is not None or values.shape != (len(edges.ends),):
            raise InputError("(pairs, values) needs rows (u, v), and one value for each")
        return edges._replace(values=values)
    table = as_table(rows)
    if table.shape == (0,):
        table = table.reshape(0, 2)
    if table.ndim != 2 or table.shape[1] not in (2, 3):
        raise InputError(
            "a graph is a path, rows (u, v) or (u, v, value), a square matrix, a DataFrame, or a "
            f"graph of NetworkX or igraph, not {type(rows).__name__} of shape {table.shape}"
        )
    third = as_values(table[:, 2], "the values") if table.shape[1] == 3 else None
    if np.any(getattr(table[:, :2], "mask", False)):
        raise InputError("no vertex may be missing from a row")
    if table.dtype == object:
        cells = table[:, :2].ravel().tolist()
        if vertices is not None or any(is_missing(name) for name in cells):
            raise InputError("rows of names take no count of vertices, and no name may be missing")
        index: dict[Hashable, int] = {}
        ends = np.array([index.setdefault(name, len(index)) for name in cells], np.int32)
        return Edges(len(index), ends.reshape(-1, 2), third, list(index))
    ends = whole_numbers(table[:, :2], "the vertices")
    if vertices is None:
        return Edges(int(ends.max(initial=-1)) + 1, ends, third)
    return Edges(whole_numbers(vertices, "counts of vertices").item(), ends, third)


def as_two_tables(edges: Edges) -> Edges:
    """Gives each column of the rows vertices of its own."""
    sides = [np.unique(column, return_inverse=True) for column in edges.ends.T]
    left, right = ([edges.names[u] if edges.names else int(u) for u in ids] for ids, _ in sides)
    names: list[Hashable] = [("left", name) for name in left] + [("right", name) for name in right]
    ends = np.column_stack([sides[0][1], sides[1][1] + len(left)]).astype(np.int32)
    return Edges(len(names), ends, edges.values, names)
