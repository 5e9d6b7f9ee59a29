"""Rows of pairs, and the graphs of NetworkX and igraph, without importing either."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._columns import Column, Layout, Table, is_missing
from .errors import InputError

Options = dict[str, Any]  # a reader takes out those that it has applied


def whole_numbers(numbers: ArrayLike, what: str) -> NDArray[np.int32]:
    array = np.asarray(numbers)
    if array.size and not (
        array.dtype.kind in "iuf"
        and 0 <= array.min() <= array.max() < 2**31 - 1
        and (array.dtype.kind != "f" or np.all(array == np.floor(array)))
    ):
        raise InputError(f"{what} must be whole numbers from 0 to 2^31 - 2")
    return np.ascontiguousarray(array, np.int32)


def has_threshold(options: Options) -> bool:
    return options.get("threshold") is not None or options.get("thresholds") is not None


def pairs_table(ends: Any, values: Mapping[Any, Any], vertices: int | Sequence[Hashable]) -> Table:
    """`values` has a column for each title, and `vertices` is their count or their names."""
    pairs = np.asarray(ends, None if len(ends) else np.int64).reshape(-1, 2)
    columns = [Column(pairs[:, 0], "source"), Column(pairs[:, 1], "target")]
    table = Table(Layout.PAIRS, [*columns, *map(Column, values.values(), values)])
    table.names = range(vertices) if isinstance(vertices, int) else vertices
    return table


def _attributes(edges: Sequence[Mapping[Any, Any]], options: Options) -> dict[Any, list[Any]]:
    """An edge with no weight has 1, as those libraries have it, but one with no score has none."""
    wanted = [options["values"]] if any(options.get("values") in own for own in edges) else []
    columns = {}
    for name in wanted or dict.fromkeys(name for own in edges for name in own):
        cells = [own.get(name) for own in edges]
        has_words = any(isinstance(cell, str) for cell in cells)
        usual = None if has_words or has_threshold(options) else 1
        columns[name] = [usual if cell is None else cell for cell in cells]
    return columns


def from_networkx(graph: Any, options: Options) -> Table:
    index = {node: number for number, node in enumerate(graph)}
    ends: list[int] = []
    edges = []
    for u, v, attributes in graph.edges(data=True):
        ends += index[u], index[v]
        edges.append(attributes)
    return pairs_table(ends, _attributes(edges, options), list(index))


def from_igraph(graph: Any, options: Options) -> Table:
    edges = [edge.attributes() for edge in graph.es] if graph.es.attributes() else []
    names = graph.vs["name"] if "name" in graph.vs.attributes() else graph.vcount()
    return pairs_table(graph.get_edgelist(), _attributes(edges, options), names)


def as_array(rows: Any) -> NDArray[Any]:
    try:
        table: NDArray[Any] = rows if isinstance(rows, np.ma.MaskedArray) else np.asarray(rows)
    except ValueError:
        raise InputError("the rows of an edge list must be equally long") from None
    # NumPy would turn False into 0, and the numbers beside a text into texts.
    if isinstance(rows, list) and table.shape[1:] == (3,) and isinstance(rows[0][2], bool):
        return as_array([(u, v, {True: 1.0, False: -1.0}.get(w, np.nan)) for u, v, w in rows])
    return np.asarray(rows, object) if table.dtype.kind in "UST" else table


def is_pairs_and_values(source: Any) -> bool:
    """Whether it is (uv, costs), as the multicut libraries take a graph."""
    if not isinstance(source, tuple | list) or len(source) != 2:
        return False
    return np.asarray(source[0], object).ndim == 2 and np.asarray(source[1], object).ndim == 1


def _split_rows(rows: Any, options: Options) -> tuple[NDArray[Any], dict[Any, Any]]:
    if is_pairs_and_values(rows):
        pairs, values = _split_rows(rows[0], options)
        if values or len(rows[1]) != len(pairs):
            raise InputError("(pairs, values) needs rows (u, v), and one value for each")
        return pairs, {"weight": rows[1]}
    table = as_array(rows)
    if table.shape == (0,):
        table = table.reshape(0, 2)
    if table.ndim != 2 or table.shape[1] not in (2, 3):
        hint = "; scipy's squareform makes a matrix of condensed distances" * (table.ndim == 1)
        raise InputError(
            "a graph is a path, rows (u, v) or (u, v, value), a square matrix, a DataFrame, or a "
            f"graph of NetworkX or igraph, not {type(rows).__name__} of shape {table.shape}{hint}"
        )
    if table.shape[1] == 2:
        return table, {}
    if len(table) and isinstance(table[0, 2], Mapping):
        return table[:, :2], _attributes(table[:, 2].tolist(), options)
    return table[:, :2], {"weight": table[:, 2]}


def from_rows(rows: Any, options: Options, vertices: int | None = None) -> Table:
    pairs, values = _split_rows(rows, options)
    if options.get("two_tables"):
        columns = {"source": pairs[:, 0], "target": pairs[:, 1], **values}
        return Table(Layout.SORTED, [*map(Column, columns.values(), columns)])
    cells = pairs.ravel().tolist() if pairs.dtype == object else []
    index: dict[Hashable, int] = {}
    ends = [index.setdefault(name, len(index)) for name in cells]
    if np.ma.is_masked(pairs) or any(is_missing(name) or name == "" for name in index):
        raise InputError("no vertex may be missing from a row")
    if index and vertices is not None:
        raise InputError("rows of names take no count of vertices")
    if index:
        return pairs_table(ends, values, list(index))
    numbers = whole_numbers(pairs, "the vertices")
    count = numbers.max(initial=-1) + 1 if vertices is None else whole_numbers(vertices, "counts")
    return pairs_table(numbers, values, int(count.item()))
