"""Tables of pairs from any library. The C library finds their columns, as it does a file's."""

import csv
import ctypes
import io
import warnings
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import narwhals.stable.v1 as narwhals
import numpy as np
from numpy.typing import NDArray

from ._context import Context, run
from ._edges import Edges, as_two_tables
from ._texts import arrow_texts, number_texts
from ._values import as_values, is_missing
from .errors import InputError

SAMPLE_ROWS = 200
LAYOUT_OPTIONS = {"threshold", "distances", "two_tables", "weighted", "objective", "thresholds"}


class Table(NamedTuple):
    titles: list[Any]
    rows: int
    # The cells of a column by its place: all of them, or those of some rows.
    column: Callable[[int, NDArray[np.intp] | None], NDArray[Any]]
    series: Callable[[int], Any]  # the same column, in its library's own form


def _cells(series: Any) -> NDArray[Any]:
    """Whole numbers beside a null would become floats, and lose digits."""
    if series.dtype.is_numeric() and not (series.dtype.is_integer() and series.null_count()):
        return np.asarray(series.to_numpy())
    return np.fromiter(series.to_list(), object, len(series))


def table_of(source: Any) -> Table | None:
    """None unless narwhals knows it: polars, Arrow, DuckDB and others."""
    frame: Any = narwhals.from_native(source, pass_through=True)
    if not isinstance(frame, narwhals.DataFrame | narwhals.LazyFrame):
        return None
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    elif narwhals.get_level(frame) != "full":
        frame = narwhals.from_native(frame.to_arrow())

    def column(place: int, rows: NDArray[np.intp] | None) -> NDArray[Any]:
        series = frame.get_column(frame.columns[place])
        return _cells(series if rows is None else series[rows])

    return Table(frame.columns, len(frame), column, lambda at: frame.get_column(frame.columns[at]))


def has_titles(titles: Any) -> bool:
    return bool(list(titles) != list(range(len(titles))))


def _position(titles: list[Any], column: Any) -> int:
    """From 1. A title wins over a number, so that both work as they do in pandas and in files."""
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


def _sample(table: Table, places: list[int]) -> bytes:
    spread = np.linspace(0, table.rows - 1, min(table.rows, SAMPLE_ROWS)).astype(int)
    rows = np.union1d(spread, np.arange(min(table.rows, SAMPLE_ROWS)))
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows([[_cell(table.titles[at]) for at in places]] * has_titles(table.titles))
    columns = (map(_cell, table.column(at, rows).tolist()) for at in places)
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue().encode(errors="replace")


def _find_columns(table: Table, options: Mapping[str, Any]) -> list[int]:
    """The places of the two vertices, the value and the two sources, or -1."""
    chosen, values = options.get("columns"), options.get("values")
    chosen = chosen.split(",") if isinstance(chosen, str) else chosen
    named = [_position(table.titles, column) - 1 for column in chosen or []]
    if len({*named}) != len(named) or len(named) not in (0, 2, 3):
        raise InputError("columns takes two or three different columns")
    if values is not None and named:
        named[2:] = [] if values == "none" else [_position(table.titles, values) - 1]
    # The named columns go first, since the library looks at the first 64 alone.
    places = [*named, *(at for at in range(len(table.titles)) if at not in named)]
    settings = {name: options[name] for name in LAYOUT_OPTIONS & options.keys()}
    settings["header"] = "yes" if has_titles(table.titles) else "no"
    settings["columns"] = list(range(1, len(named) + 1)) or None
    if values is not None and not named:
        settings["values"] = values if values == "none" else _position(table.titles, values)
    found, sample = (ctypes.c_int32 * 5)(), _sample(table, places)

    def job(context: Context) -> None:
        context.call("find_columns_and_sources", sample, found)

    run(job, settings)
    return [places[at] if at >= 0 else -1 for at in found]


def has_ids_beyond(table: Table, width: int, options: Mapping[str, Any]) -> bool:
    """Whether a vertex is in a column after the first `width`."""
    with warnings.catch_warnings(), suppress(InputError):
        warnings.simplefilter("ignore")
        return (
            table.rows > 0 and max(_find_columns(table, {**options, "values": "none"})[:2]) >= width
        )
    return False


def _number_integers(sides: list[NDArray[Any]]) -> tuple[list[Any], NDArray[Any]]:
    least, most = min(int(s.min()) for s in sides), max(int(s.max()) for s in sides)
    if least < 0 or most > 4 * len(sides[0]):
        ids, ends = np.unique(np.column_stack(sides).ravel(), return_inverse=True)
        return ids.tolist(), ends
    # Small ids index a table, which is far quicker than sorting them.
    is_used = np.zeros(most + 1, bool)
    is_used[sides[0]] = is_used[sides[1]] = True
    numbers = np.cumsum(is_used, dtype=np.int32) - 1
    return np.flatnonzero(is_used).tolist(), np.column_stack([numbers[side] for side in sides])


def _number_cells(sides: list[list[Any]]) -> tuple[list[Any], NDArray[Any]]:
    cells = [cell for pair in zip(*sides, strict=True) for cell in pair]
    distinct = list(dict.fromkeys(cells))
    if any(map(is_missing, distinct)):
        raise InputError("no vertex may be missing from a row")
    if all(isinstance(name, int | float) for name in distinct):
        distinct = sorted(int(name) if name % 1 == 0 else name for name in distinct)
    index = {name: at for at, name in enumerate(distinct)}
    return distinct, np.fromiter(map(index.__getitem__, cells), np.int32, len(cells))


def _number_vertices(table: Table, places: list[int]) -> tuple[list[Any], NDArray[Any]]:
    texts = [arrow_texts(table.series(place)) for place in places]
    if all(side is not None for side in texts):
        return number_texts(texts)
    sides = [table.column(place, None) for place in places]
    if sides[0].dtype.kind in "iu" and sides[0].dtype == sides[1].dtype:
        return _number_integers(sides)
    return _number_cells([side.tolist() for side in sides])


def _with_sources(edges: Edges, sides: list[NDArray[Any]]) -> Edges:
    """As in a file, a name has its source in it only if some id is in several."""
    ids = edges.names or []
    sourced = [
        list(zip(side.tolist(), column.tolist(), strict=True))
        for side, column in zip(sides, edges.ends.T, strict=True)
    ]
    pairs, ends = _number_cells(sourced)
    if any(is_missing(source) for source, _ in pairs):
        raise InputError("no source may be missing from a row")
    if len(pairs) == len(ids):
        return edges._replace(sources={ids[u]: source for source, u in pairs})
    names: list[Hashable] = [f"{source}:{ids[u]}" for source, u in pairs]
    sources = {name: source for name, (source, _) in zip(names, pairs, strict=True)}
    return Edges(len(names), ends.reshape(-1, 2), edges.values, names, sources)


def edges_from_table(table: Table, options: Mapping[str, Any]) -> Edges:
    """Only the ids that appear are vertices. Numbers ascend, so ids from 0 keep their places."""
    if len(table.titles) < 2:
        raise InputError("a table of pairs has two columns or more")
    if table.rows == 0:
        return Edges(0, np.zeros((0, 2), np.int32), None, [])
    *ids, value, left_source, right_source = _find_columns(table, options)
    names, ends = _number_vertices(table, ids)
    values = None
    if value >= 0:
        values = as_values(table.column(value, None), f"the values of {table.titles[value]!r}")
    edges = Edges(len(names), ends.reshape(-1, 2).astype(np.int32, copy=False), values, names)
    if left_source >= 0:
        return _with_sources(edges, [table.column(at, None) for at in (left_source, right_source)])
    return as_two_tables(edges) if options.get("two_tables") else edges
