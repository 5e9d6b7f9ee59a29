"""pandas tables, without importing pandas. The C library finds their columns, as a file's."""

import csv
import ctypes
import io
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._context import Context, run
from ._edges import Edges, as_two_tables, is_missing
from ._matrices import from_matrix, is_matrix
from .errors import InputError, warn

SAMPLE_ROWS = 200
LAYOUT_OPTIONS = {"threshold", "distances", "two_tables", "weighted", "objective"}
SIGNS = dict.fromkeys(["+", "pos", "positive", "true"], 1.0)
SIGNS |= dict.fromkeys(["-", "neg", "negative", "false"], -1.0)


def is_frame(source: Any) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns")


def _numbers(data: Any, what: str) -> NDArray[np.float64]:
    try:
        if any(kind.kind not in "biuf" for kind in np.ravel([data.dtypes])):
            data = data.astype(object).where(data.notna(), np.nan)
        return np.asarray(data.to_numpy(np.float64, na_value=np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers: {error}") from None


def _has_titles(frame: Any) -> bool:
    return bool(list(frame.columns) != list(range(frame.shape[1])))


def _is_matrix(frame: Any) -> bool:
    rows, columns = ({str(name) for name in axis} for axis in (frame.index, frame.columns))
    is_pivot = frame.index.name is not None and frame.columns.name is not None
    if is_pivot or (_has_titles(frame) and rows & columns):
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
    elif not _has_titles(frame) and len(rows) == len(columns) and not {*rows} & {*columns}:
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


def _position(frame: Any, column: Any) -> int:
    """From 1. A title wins over a number, so that both work as they do in pandas and in files."""
    titles = list(frame.columns)
    for matches in (lambda t: t == column), (lambda t: str(t).lower() == str(column).lower()):
        if found := [at for at, title in enumerate(titles, 1) if matches(title)]:
            return found[0]
    if str(column).isdigit() and 1 <= int(column) <= len(titles):
        return int(column)
    raise InputError(f"there is no column {column!r}, only {', '.join(map(repr, titles))}")


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if is_missing(value) else " ".join(str(value)[:100].replace("\0", " ").split())


def _find_columns(frame: Any, options: Mapping[str, Any]) -> list[int]:
    chosen = options.get("columns")
    chosen = chosen.split(",") if isinstance(chosen, str) else chosen
    named = [_position(frame, column) - 1 for column in chosen or []]
    if len({*named}) != len(named) or len(named) not in (0, 2, 3):
        raise InputError("columns takes two or three different columns")
    if options.get("values") is not None and named:
        named[2:] = [_position(frame, options["values"]) - 1]
    shown = frame.iloc[:, named] if named else frame
    spread = np.linspace(0, len(frame) - 1, min(len(frame), SAMPLE_ROWS)).astype(int)
    sample = shown.iloc[np.union1d(spread, np.arange(min(len(frame), SAMPLE_ROWS)))]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows([map(_cell, shown.columns)] * _has_titles(frame))
    writer.writerows(map(_cell, row) for row in sample.itertuples(index=False, name=None))
    settings = {name: options[name] for name in LAYOUT_OPTIONS & options.keys()}
    settings["header"] = "yes" if _has_titles(frame) else "no"
    settings["columns"] = list(range(1, len(named) + 1)) or None
    if options.get("values") is not None and not named:
        settings["values"] = _position(frame, options["values"])
    found = (ctypes.c_int32 * 3)()

    def job(context: Context) -> None:
        context.call("find_columns", text.getvalue().encode(errors="replace"), found)

    run(job, settings)
    return named or [column for column in found if column >= 0]


def _values(column: Any) -> NDArray[np.float64]:
    if column.dtype.kind not in "iuf":
        column = column.astype(object).map(lambda cell: SIGNS.get(str(cell).lower(), cell))
    return _numbers(column, f"the values of {column.name!r}")


def edges_from_frame(frame: Any, options: Mapping[str, Any]) -> Edges:
    """Only the ids that appear are vertices. Numbers ascend, so ids from 0 keep their places."""
    if frame.shape[1] < 2:
        raise InputError("a table of pairs has two columns or more")
    if len(frame) == 0:
        return Edges(0, np.zeros((0, 2), np.int32), None, [])
    found = _find_columns(frame, options)
    sides = [frame.iloc[:, column] for column in found[:2]]
    if any(side.isna().any() for side in sides):
        raise InputError("no vertex may be missing from a row")
    names: list[Hashable]
    if all(side.dtype.kind in "iu" for side in sides) and sides[0].dtype == sides[1].dtype:
        ids, ends = np.unique(np.column_stack(sides).ravel(), return_inverse=True)
        names = ids.tolist()
    else:
        cells = [cell for pair in zip(*(s.tolist() for s in sides), strict=True) for cell in pair]
        distinct = list(dict.fromkeys(cells))
        if all(isinstance(name, int | float) for name in distinct):
            distinct = sorted(int(name) if name % 1 == 0 else name for name in distinct)
        index = {name: at for at, name in enumerate(distinct)}
        names, ends = distinct, np.array([index[cell] for cell in cells])
    values = _values(frame.iloc[:, found[2]]) if len(found) == 3 else None
    edges = Edges(len(names), ends.reshape(-1, 2).astype(np.int32), values, names)
    edges = as_two_tables(edges) if options.get("two_tables") else edges
    if values is None or not np.any(unknown := np.isnan(values)):
        return edges
    warn(f"{np.sum(unknown)} rows have no value, and their pairs count as unlisted")
    return edges._replace(ends=edges.ends[~unknown], values=values[~unknown])


def from_frame(frame: Any, options: Mapping[str, Any]) -> Edges:
    names_columns = options.get("columns") is not None or options.get("values") is not None
    is_square = not names_columns and _is_matrix(frame)
    return (matrix_from_frame if is_square else edges_from_frame)(frame, options)
