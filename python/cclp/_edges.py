"""Turns the graphs of NumPy, SciPy, NetworkX and igraph into arrays, importing none of the last
three."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError


class Edges(NamedTuple):
    vertices: int
    ends: NDArray[np.int32]
    values: NDArray[np.float64] | None
    names: list[Hashable] | None = None


def whole_numbers(numbers: ArrayLike, what: str) -> NDArray[np.int32]:
    array = np.asarray(numbers)
    if array.size and not (
        array.dtype.kind in "iuf"
        and 0 <= array.min() <= array.max() < 2**31 - 1
        and (array.dtype.kind != "f" or np.all(array == np.floor(array)))
    ):
        raise InputError(f"{what} must be whole numbers from 0 to 2^31 - 2")
    return np.ascontiguousarray(array, np.int32)


def real_numbers(numbers: ArrayLike, what: str) -> NDArray[np.float64]:
    try:
        return np.asarray(numbers).astype(np.float64, order="C", casting="same_kind")
    except (TypeError, ValueError):
        raise InputError(f"{what} must be real numbers, with none missing") from None


def _as_table(rows: Any) -> NDArray[Any]:
    try:
        table = np.asarray(rows)
    except ValueError:
        raise InputError("the rows of an edge list must be equally long") from None
    # NumPy would turn the numbers beside a text into texts.
    return np.asarray(rows, object) if table.dtype.kind in "US" else table


def from_rows(rows: Any, vertices: int | None = None) -> Edges:
    table = _as_table(rows)
    if table.shape == (0,):
        table = table.reshape(0, 2)
    if table.ndim != 2 or table.shape[1] not in (2, 3):
        raise InputError(
            "a graph is a path, rows (u, v) or (u, v, value), a square matrix, or a graph of "
            f"NetworkX or igraph, not {type(rows).__name__} of shape {table.shape}"
        )
    values = None
    if table.shape[1] == 3:
        column = table[:, 2]
        values = real_numbers(column.tolist() if column.dtype == object else column, "the values")
    if table.dtype == object:
        cells = table[:, :2].ravel().tolist()
        if vertices is not None or any(name is None or name != name for name in cells):
            raise InputError("rows of names take no count of vertices, and no name may be missing")
        index: dict[Hashable, int] = {}
        ends = np.array([index.setdefault(name, len(index)) for name in cells], np.int32)
        return Edges(len(index), ends.reshape(-1, 2), values, list(index))
    ends = whole_numbers(table[:, :2], "the vertices")
    if vertices is None:
        return Edges(int(ends.max(initial=-1)) + 1, ends, values)
    return Edges(whole_numbers(vertices, "counts of vertices").item(), ends, values)


def from_matrix(matrix: Any, threshold: float | None) -> Edges:
    is_sparse = hasattr(matrix, "tocoo")
    table = matrix.tocoo(copy=True) if is_sparse else real_numbers(matrix, "a matrix's entries")
    if len(table.shape) != 2 or table.shape[0] != table.shape[1]:
        raise InputError(f"an adjacency matrix is square, not of shape {table.shape}")
    if is_sparse:
        table.sum_duplicates()
        table.eliminate_zeros()
        rows, columns, values = table.row, table.col, real_numbers(table.data, "the entries")
    else:
        # The lower triangle matters only where it differs from the upper by more than rounding.
        differs = ~np.isclose(table, table.T, rtol=1e-14, atol=0)
        rows, columns = np.nonzero(np.triu(np.ones(table.shape, bool), 1) | np.tril(differs, -1))
        values = table[rows, columns]
        is_adjacency = np.all((values == 0) | (values == 1))
        if threshold is None and not is_adjacency and np.all(values >= 0):
            raise InputError("a matrix with no negative value needs a threshold")
    keep = rows != columns
    ends = whole_numbers(np.column_stack([rows[keep], columns[keep]]), "the vertices")
    return Edges(table.shape[0], ends, values[keep])


def _values_of(attributes: dict[str, list[Any]], weight: str | None) -> NDArray[np.float64] | None:
    """`attributes` has a list for each name that some edge has, with None for the other edges."""
    if weight is not None and weight not in attributes:
        raise InputError(f"no edge has the attribute {weight!r}")
    found = [
        real_numbers([1 if value is None else value for value in column], f"the edges' {name!r}")
        for name, column in attributes.items()
    ]
    if len(found) == 2 and np.any((found[0] > 0) != (found[1] > 0)):
        raise InputError("the edges' 'weight' and 'sign' disagree: choose one, as in weight='sign'")
    return found[0] if found else None


def _attribute_names(weight: str | None) -> list[str]:
    return ["weight", "sign"] if weight is None else [weight]


def _from_networkx(graph: Any, weight: str | None) -> Edges:
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(index[u], index[v]) for u, v, _ in edges], np.int32).reshape(-1, 2)
    attributes = {
        name: [data.get(name) for _, _, data in edges]
        for name in _attribute_names(weight)
        if not edges or any(name in data for _, _, data in edges)
    }
    return Edges(len(index), ends, _values_of(attributes, weight), list(index))


def _from_igraph(graph: Any, weight: str | None) -> Edges:
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    attributes = {
        name: graph.es[name] for name in _attribute_names(weight) if name in graph.es.attributes()
    }
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    return Edges(graph.vcount(), ends, _values_of(attributes, weight), names)


def from_object(source: Any, weight: str | None, threshold: float | None) -> Edges:
    if hasattr(source, "get_edgelist"):
        return _from_igraph(source, weight)
    if hasattr(source, "adjacency"):
        return _from_networkx(source, weight)
    if hasattr(source, "tocoo"):
        return from_matrix(source, threshold)
    table = _as_table(source)
    if table.ndim == 2 and table.shape[0] == table.shape[1] and table.dtype != object:
        if len(table) not in (2, 3):
            return from_matrix(table, threshold)
        if np.array_equal(table, table.T) and (len(table) == 3 or table[0, 0] == table[1, 1]):
            raise InputError(
                "this array reads both as edges and as a matrix: use Graph.from_edges or "
                "Graph.from_matrix"
            )
    return from_rows(table if table.ndim else source)
