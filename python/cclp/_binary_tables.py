"""Parquet, Feather and xlsx, by way of pyarrow and openpyxl, which are optional."""

import csv
import importlib
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ._columns import Column, Layout, Table
from .errors import InputError

_MODULES = {
    ".parquet": "pyarrow.parquet",
    ".feather": "pyarrow.feather",
    ".arrow": "pyarrow.feather",
    ".xlsx": "openpyxl",
}
_NAMES = {"vertex", "source", "target", "u", "v", "graph", "method", "rule"}
_IDS = {"cluster", "next_best_cluster"}
_DIRECTIVE = b"cclp"  # the key of a graph's directive, among Arrow's metadata


def is_binary_table(path: Any) -> bool:
    return isinstance(path, str | os.PathLike) and Path(path).suffix.lower() in _MODULES


@contextmanager
def _library(path: Path) -> Iterator[Any]:
    try:
        module = importlib.import_module(_MODULES[path.suffix.lower()])
    except ImportError:
        raise InputError(f"{path}: this format needs pip install 'cclp[tables]'") from None
    try:
        yield module
    except Exception as error:  # the two libraries share no base class
        raise InputError(f"{path}: {error}") from error


def _read_sheet(openpyxl: Any, path: Path, wanted: str | None) -> Table:
    book = openpyxl.load_workbook(path, data_only=True)
    filled = [own for own in book.worksheets if any(c is not None for r in own.values for c in r)]
    chosen = [own for own in filled if own.title == wanted] or filled
    if len(chosen) > 1:
        titles = ", ".join(repr(own.title) for own in filled)
        raise ValueError(f"it has the sheets {titles}; choose one with the option sheet")
    unescape = importlib.import_module("openpyxl.utils.escape").unescape
    columns = chosen[0].iter_cols(values_only=True) if chosen else []
    cells = ([unescape(c) if isinstance(c, str) else c for c in column] for column in columns)
    return Table(Layout.SHEET, [*map(Column, cells)])


def read_table(path: Path, layout: Layout, sheet: str | None) -> Table:
    with _library(path) as module:
        if path.suffix.lower() == ".xlsx":
            return _read_sheet(module, path, sheet)
        table = module.read_table(path)
        columns = [*map(Column, table.columns, table.column_names)]
        return Table(layout, columns, comment=(table.schema.metadata or {}).get(_DIRECTIVE))


def _typed(title: str, cells: Sequence[str]) -> list[Any]:
    """Ids are numbers only if that changes no text: 007 and 1.10 are names."""
    if title not in _NAMES:
        with suppress(ValueError):
            if all(not c or (str(int(c)) == c and len(c) < 16) for c in cells):
                return [int(cell) if cell else None for cell in cells]
        with suppress(ValueError):
            return [*cells] if title in _IDS else [float(c) if c else None for c in cells]
    return [*cells]


def _write_sheet(openpyxl: Any, rows: list[Sequence[Any]], path: str) -> None:
    book = openpyxl.Workbook()
    for number, row in enumerate(rows, 1):
        for place, value in enumerate(row, 1):
            cell = book.active.cell(number, place)
            is_text = isinstance(value, str) or value in (float("inf"), -float("inf"))
            unsafe = r"[\x00-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4}_)"
            cell.value = (
                re.sub(unsafe, lambda c: f"_x{ord(c[0]):04X}_", str(value)) if is_text else value
            )
            if is_text:
                cell.data_type = "s"  # a name is never a formula or an error
    book.save(path)


def rewrite(path: str, name: Path) -> None:
    """Turns a CSV file that the library has written into the format that `name` says."""
    with open(path, newline="", encoding="utf-8") as file:
        rows = [*csv.reader(file)]
    directive = rows.pop(0)[0] if rows[0][0].startswith("# cclp") else ""
    titles = rows.pop(0)
    columns = {title: _typed(title, [row[at] for row in rows]) for at, title in enumerate(titles)}
    with _library(name) as module:
        if name.suffix.lower() == ".xlsx":
            top = [[directive], titles] if directive else [titles]
            _write_sheet(module, [*top, *zip(*columns.values(), strict=True)], path)
            return
        metadata = {_DIRECTIVE: directive} if directive else None
        write = module.write_table if name.suffix.lower() == ".parquet" else module.write_feather
        write(importlib.import_module("pyarrow").table(columns, metadata=metadata), path)


def check_writer(name: Path) -> None:
    """Fails before the work, and not after it, if the format's library is absent."""
    with _library(name):
        pass
