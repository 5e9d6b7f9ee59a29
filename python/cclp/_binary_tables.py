"""Parquet, Feather and xlsx, by way of pyarrow and openpyxl, which are optional."""

import csv
import importlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .errors import InputError, warn

_MODULES = {
    ".parquet": "pyarrow.parquet",
    ".feather": "pyarrow.feather",
    ".arrow": "pyarrow.feather",
    ".xlsx": "openpyxl",
}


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


def read_arrow(path: Path) -> Any:
    with _library(path) as module:
        return module.read_table(path)


def _write_rows(rows: Any, target: Path) -> None:
    with target.open("w", newline="", encoding="utf-8") as file:
        for row in rows:
            cells = [
                c if isinstance(c, int | float) else " ".join(str(c or "").splitlines())
                for c in row
            ]
            csv.writer(file).writerow(cells)


def to_csv(path: Path, target: Path) -> None:
    """The library's own reader then finds any title, header and columns."""
    if path.suffix.lower() != ".xlsx":
        table = read_arrow(path)
        _write_rows([table.column_names, *zip(*table.to_pydict().values(), strict=True)], target)
        return
    with _library(path) as openpyxl:
        book = openpyxl.load_workbook(path, data_only=True)
        _write_rows(book.worksheets[0].values, target)
    if len(book.worksheets) > 1:
        warn(f"{path}: only the first sheet, {book.sheetnames[0]!r}, is read")


def _typed(cells: Sequence[str]) -> list[Any]:
    """Numbers, if that changes no text: 007 is a name."""
    for kind in int, float:
        try:
            numbers = [kind(cell) if cell else None for cell in cells]
        except ValueError:
            continue
        is_same = all(str(n) == c for n, c in zip(numbers, cells, strict=True) if c)
        if (kind is int and is_same and all(abs(n or 0) < 10**15 for n in numbers)) or (
            kind is float and any("." in cell for cell in cells)
        ):
            return numbers
    return [*cells]


def from_text(source: Path, path: Path) -> None:
    """`source` is a table with a header, as the library writes one."""
    with source.open(newline="", encoding="utf-8") as file:
        lines = [line for line in file if not line.startswith("# cclp")]
    titles, *rows = csv.reader(lines, delimiter="\t" if "\t" in lines[0] else ",")
    columns = {title: [row[at] for row in rows] for at, title in enumerate(titles)}
    typed = {
        title: cells if title in ("vertex", "source", "target") else _typed(cells)
        for title, cells in columns.items()
    }
    with _library(path) as module:
        if path.suffix.lower() == ".xlsx":
            book = module.Workbook()
            for row in [titles, *zip(*typed.values(), strict=True)]:
                book.active.append(row)
            for cell in (cell for row in book.active for cell in row if cell.data_type == "f"):
                cell.data_type = "s"  # a name is never a formula
            book.save(path)
        else:
            write = (
                module.write_table if path.suffix.lower() == ".parquet" else module.write_feather
            )
            write(importlib.import_module("pyarrow").table(typed), path)
