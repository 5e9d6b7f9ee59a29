"""Tells what kind of graph an object is, and which options mean something for that kind."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._edges import Edges, as_table, as_two_tables, from_rows, is_pairs_and_values
from ._frames import from_frame, is_frame
from ._matrices import from_matrix, is_matrix
from ._networks import from_igraph, from_networkx
from .errors import warn

FILE_OPTIONS = {"format", "separator", "header", "skip_lines", "comments", "decimal", "encoding"}
TABLE_OPTIONS = {"columns", "values", "two_tables"}
VALUE_OPTIONS = {"weighted", "threshold", "distances"}
READING_OPTIONS = (
    FILE_OPTIONS | TABLE_OPTIONS | VALUE_OPTIONS | {"weight", "missing", "repeats", "vertices"}
)


def warn_of_idle(options: Mapping[str, Any], idle: Iterable[str], where: str) -> None:
    for name in sorted(idle):
        if options.get(name) is not None and options[name] is not False:
            warn(f"{'weight' if name == 'values' else name}= has no effect {where}")


def from_pairs(rows: Any, options: Mapping[str, Any], vertices: int | None = None) -> Edges:
    warn_of_idle(options, TABLE_OPTIONS - {"two_tables"}, "on plain rows")
    edges = from_rows(rows, vertices)
    return as_two_tables(edges) if options.get("two_tables") else edges


def from_object(source: Any, options: Mapping[str, Any]) -> Edges:
    if is_frame(source):
        return from_frame(source, options)
    if hasattr(source, "get_edgelist") or hasattr(source, "adjacency"):
        warn_of_idle(options, TABLE_OPTIONS - {"values"}, "on a graph of NetworkX or igraph")
        return (from_igraph if hasattr(source, "get_edgelist") else from_networkx)(source, options)
    if is_pairs_and_values(source):
        return from_pairs(source, options)
    table = source if hasattr(source, "tocoo") else as_table(source)
    if hasattr(source, "tocoo") or is_matrix(table):
        warn_of_idle(options, TABLE_OPTIONS, "on a matrix")
        return from_matrix(table, options)
    return from_pairs(table if table.ndim else source, options)
