"""Tables of any library. Only pandas has an index, which may name rows or hold ids."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import Column, Layout, Table
from ._context import Context, run
from ._edges import Options, pairs_table
from ._matrices import ROUNDING, from_matrix, is_matrix
from ._native import library
from .errors import InputError

SAMPLE_ROWS = 400
NamedColumns = list[tuple[Any, Any]]


def is_frame(source: Any) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns")


def has_titles(titles: Any) -> bool:
    return bool(list(titles) != list(range(len(titles))))


def _numbers(data: Any, what: str) -> NDArray[np.float64]:
    try:
        if any(kind.kind not in "biuf" for kind in np.ravel([data.dtypes])):
            data = data.astype(object).where(data.notna(), np.nan)
        return np.asarray(data.to_numpy(np.float64, na_value=np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers: {error}") from None


def _is_matrix(frame: Any) -> bool:
    if frame.index.nlevels > 1 and frame.columns.nlevels == 1:
        return False
    top = frame.index[
        : max(1000, 100 * frame.shape[1])
    ]  # a long table is no matrix, unless pivoted
    rows, columns = ({str(name) for name in axis} for axis in (top, frame.columns))
    is_pivot = frame.index.name is not None and frame.columns.name is not None
    # Row numbers also match a title such as 0, which stack() leaves.
    shared = len(rows & columns)
    is_counted = list(frame.index[:1000]) == list(range(min(len(frame), 1000)))
    if is_pivot or (has_titles(frame.columns) and shared > is_counted * len(columns) / 2):
        return True
    is_numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    if not is_numeric or len(rows) != len(columns):
        return False
    entries = _numbers(frame, "the entries")
    if rows == columns:
        return is_matrix(entries)
    return len(rows) > 3 and np.allclose(entries, entries.T, ROUNDING, 0, equal_nan=True)


def matrix_from_frame(frame: Any, options: Options) -> Table:
    """Rows and columns are matched by name, and may each have names that the other lacks."""
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise InputError("the names of a matrix's rows, and of its columns, must differ")
    entries = _numbers(frame, "a matrix's entries")
    rows, columns = list(frame.index), list(frame.columns)
    if options.pop("two_tables", None):
        rows, columns = [("left", u) for u in rows], [("right", v) for v in columns]
    elif not has_titles(frame.columns) and len(rows) == len(columns) and not {*rows} & {*columns}:
        columns = rows
    elif rows == list(range(len(columns))) and not {*map(str, rows)} & {*map(str, columns)}:
        rows = columns
    # read_csv() leaves the titles as text, where it makes numbers of the same names in the index.
    by_text = {str(name): name for name in rows}
    columns = [by_text.get(name, name) if isinstance(name, str) else name for name in columns]
    index = {name: at for at, name in enumerate(dict.fromkeys(rows + columns))}
    at_row, at_column = ([index[name] for name in axis] for axis in (rows, columns))
    if len(index) == len(rows) == len(columns):
        table = from_matrix(entries[:, np.argsort(at_column)], options)
        table.names = list(index)
        return table
    first, second = np.nonzero(~np.isnan(entries))
    ends = np.column_stack([np.take(at_row, first), np.take(at_column, second)])
    return pairs_table(ends, {"score": entries[first, second]}, list(index))


def _with_index(frame: Any, options: Options | None) -> NamedColumns:
    """An index with a name or several levels may hold ids, or may just number the pairs."""
    own = [(title, frame.iloc[:, at]) for at, title in enumerate(frame.columns)]
    if frame.index.nlevels == 1 and frame.index.name is None:
        return own
    levels = [*frame.index.to_frame(index=False).items()]
    if len(own) < 2 or options is None:
        return levels + own
    trial = {"values": "none", "exact_names": True, "two_tables": False}

    def has_ids_there(context: Context) -> bool:
        graph = context.make("graph", "graph_read", context.input(table, "the table"))
        return bool(library.cclp_graph_id_column(graph, 1) >= len(own))

    with suppress(InputError):
        table = from_columns(
            [(title, cells.iloc[:SAMPLE_ROWS]) for title, cells in own + levels], {}
        )
        return own + levels if options.get("columns") or run(has_ids_there, trial) else own
    return own


def named_columns(source: Any, options: Options | None = None) -> NamedColumns | None:
    """None unless it is a table: of pandas, polars, Arrow or DuckDB, or a structured array."""
    if is_frame(source):
        return _with_index(source, options)
    if isinstance(source, np.ndarray) and source.dtype.names:
        fields = ((name, source[name].reshape(len(source), -1).T) for name in source.dtype.names)
        return [
            (name if len(parts) == 1 else f"{name}_{at}", part)
            for name, parts in fields
            for at, part in enumerate(parts, 1)
        ]
    if hasattr(source, "collect_schema"):  # polars, which needs no pyarrow
        return [(own.name, own) for own in source.lazy().collect().get_columns()]
    if not hasattr(source, "__arrow_c_stream__") or not hasattr(source, "columns"):
        return None
    import pyarrow

    table = pyarrow.table(source)
    return list(zip(table.column_names, table.columns, strict=True))


def _position(titles: Sequence[Any], column: Any) -> int:
    """A title wins over a number from 1, so that both work as they do in pandas and in files."""
    for matches in (lambda t: t == column), (lambda t: str(t).lower() == str(column).lower()):
        if found := [at for at, title in enumerate(titles) if matches(title)]:
            return found[0]
    if str(column).isdigit() and 1 <= int(column) <= len(titles):
        return int(column) - 1
    raise InputError(f"there is no column {column!r}, only {', '.join(map(repr, titles))}")


def from_columns(columns: NamedColumns, options: Options, layout: Layout = Layout.SORTED) -> Table:
    """The columns that the options name go first, since the library looks at the first 64 alone."""
    titles, chosen = [title for title, _ in columns], options.get("columns")
    named = [
        _position(titles, own)
        for own in (chosen.split(",") if isinstance(chosen, str) else chosen or [])
    ]
    places = list(dict.fromkeys([*named, *range(len(titles))]))
    if named:
        options["columns"] = [places.index(at) + 1 for at in named]
    if options.get("values") not in (None, "none"):
        options["values"] = places.index(_position(titles, options["values"])) + 1
    is_titled = has_titles(titles)
    return Table(
        layout, [Column(columns[at][1], titles[at] if is_titled else None) for at in places]
    )


def is_matrix_frame(source: Any, options: Options) -> bool:
    names_columns = options.get("columns") is not None or options.get("values") is not None
    return is_frame(source) and not names_columns and _is_matrix(source)
