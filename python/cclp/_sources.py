"""Tells what kind of graph an object is, and which options mean something for that kind."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ._edges import Edges, as_table, as_two_tables, from_rows, is_pairs_and_values
from ._frames import from_frame, is_frame
from ._matrices import from_matrix, is_matrix
from ._networks import from_igraph, from_networkx
from ._tables import edges_from_table, table_of
from .errors import warn

FILE_OPTIONS = {"format", "separator", "header", "skip_lines", "comments", "decimal", "encoding"}
FILE_OPTIONS |= {"relation"}
TABLE_OPTIONS = {"columns", "values", "two_tables"}
VALUE_OPTIONS = {"weighted", "threshold", "distances"}
READING_OPTIONS = (
    FILE_OPTIONS | TABLE_OPTIONS | VALUE_OPTIONS | {"weight", "missing", "repeats", "vertices"}
)


def warn_of_idle(options: Mapping[str, Any], idle: Iterable[str], where: str) -> None:
    for name in sorted(idle):
        if options.get(name) is not None and options[name] is not False:
            warn(f"{'weight' if name == 'values' else name}= has no effect {where}")


def _has_magnitudes(edges: Edges) -> bool:
    return edges.values is not None and bool(np.any(~np.isin(edges.values, (-1, 0, 1))))


def _as_rows(source: Any) -> Any:
    """A mapping from pairs to values, or rows that NumPy would not look into."""
    if isinstance(source, Mapping):
        if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in source):
            return source
        return [(*pair, value) for pair, value in source.items()]
    is_array_like = isinstance(source, Sequence) or hasattr(source, "__array__")
    return [*source] if isinstance(source, Iterable) and not is_array_like else source


def from_pairs(rows: Any, options: Mapping[str, Any], vertices: int | None = None) -> Edges:
    warn_of_idle(options, TABLE_OPTIONS - {"two_tables"}, "on plain rows")
    edges = from_rows(rows, vertices)
    if is_pairs_and_values(rows) and not options.get("weighted") and _has_magnitudes(edges):
        warn("only the signs of the values count; weighted=True uses their sizes")
    return as_two_tables(edges) if options.get("two_tables") else edges


def from_object(source: Any, options: Mapping[str, Any]) -> Edges:
    if hasattr(source, "iloc") and not is_frame(source):  # a Series: of pairs, or by pairs
        source = source.to_frame(source.name or "value") if source.index.nlevels > 1 else [*source]
    if is_frame(source):
        return from_frame(source, options)
    if hasattr(source, "get_edgelist") or hasattr(source, "adjacency"):
        warn_of_idle(options, TABLE_OPTIONS - {"values"}, "on a graph of NetworkX or igraph")
        return (from_igraph if hasattr(source, "get_edgelist") else from_networkx)(source, options)
    if (columns := table_of(source)) is not None:
        return edges_from_table(columns, options)
    source = source if hasattr(source, "tocoo") else _as_rows(source)
    if is_pairs_and_values(source):
        return from_pairs(source, options)
    table = source if hasattr(source, "tocoo") else as_table(source)
    if hasattr(source, "tocoo") or is_matrix(table):
        warn_of_idle(options, TABLE_OPTIONS, "on a matrix")
        return from_matrix(table, options)
    return from_pairs(table if table.ndim else source, options)
