"""What only pandas has: an index, which may name a matrix's rows or hold the ids of pairs."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._edges import Edges
from ._matrices import from_matrix, is_matrix
from ._tables import Table, edges_from_table, has_ids_beyond, has_titles
from .errors import InputError, warn


def is_frame(source: Any) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns")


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
    rows, columns = ({str(name) for name in axis} for axis in (frame.index, frame.columns))
    is_pivot = frame.index.name is not None and frame.columns.name is not None
    # Row numbers also match a title such as 0, which stack() leaves.
    shared = len(rows & columns)
    is_counted = list(frame.index[:1000]) == list(range(min(len(frame), 1000)))
    if is_pivot or (has_titles(frame.columns) and shared > is_counted * len(columns) / 2):
        return True
    is_numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    return rows == columns and is_numeric and is_matrix(_numbers(frame, "the entries"))


def matrix_from_frame(frame: Any, options: Mapping[str, Any]) -> Edges:
    """Rows and columns are matched by name, and may each have names that the other lacks."""
    if not (frame.index.is_unique and frame.columns.is_unique):
        raise InputError("the names of a matrix's rows, and of its columns, must differ")
    entries = _numbers(frame, "a matrix's entries")
    rows, columns = list(frame.index), list(frame.columns)
    if options.get("two_tables"):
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
        return from_matrix(entries[:, np.argsort(at_column)], options)._replace(names=list(index))
    first, second = np.nonzero(~np.isnan(entries))
    ends = np.column_stack([np.take(at_row, first), np.take(at_column, second)]).astype(np.int32)
    if options.get("threshold") is None and np.all(entries[first, second] >= 0):
        warn("no value is negative, so all above 0 are +edges; threshold= makes the low ones repel")
    return Edges(len(index), ends, entries[first, second], list(index))


def _table_of(*parts: Any) -> Table:
    places = [(part, at) for part in parts for at in range(part.shape[1])]

    def whole(place: int) -> Any:
        part, at = places[place]
        return part.iloc[:, at]

    def column(place: int, rows: NDArray[np.intp] | None) -> NDArray[Any]:
        series = whole(place) if rows is None else whole(place).iloc[rows]
        is_plain = series.dtype.kind in "iuf" and not series.hasnans
        return np.asarray(series.to_numpy(None if is_plain else object))

    titles = [title for part in parts for title in part.columns]
    return Table(titles, len(parts[0]), column, whole)


def edges_from_frame(frame: Any, options: Mapping[str, Any]) -> Edges:
    """The index counts as columns only if it holds ids: it may also just number the pairs."""
    table = _table_of(frame)
    if frame.index.nlevels > 1 or frame.index.name is not None:
        index = frame.index.to_frame(index=False)
        if frame.shape[1] < 2:
            table = _table_of(index, frame)
        elif has_ids_beyond(wider := _table_of(frame, index), frame.shape[1], options):
            table = wider
    return edges_from_table(table, options)


def from_frame(frame: Any, options: Mapping[str, Any]) -> Edges:
    names_columns = options.get("columns") is not None or options.get("values") is not None
    is_square = not names_columns and _is_matrix(frame)
    return (matrix_from_frame if is_square else edges_from_frame)(frame, options)
