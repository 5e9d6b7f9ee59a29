"""Tables of results, as structured arrays."""

import csv
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._context import PathLike

_TEXT_COLUMNS = {"setup", "grid", "signs"}


def as_records(columns: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
    rows = len(next(iter(columns.values())))
    table = np.empty(rows, [(title, column.dtype) for title, column in columns.items()])
    for title, column in columns.items():
        table[title] = column
    return table


def _column(title: str, cells: list[str]) -> NDArray[Any]:
    if title not in _TEXT_COLUMNS:
        with suppress(ValueError):
            return np.array([float(cell or "nan") for cell in cells])
    return np.array(cells)


def read_records(path: PathLike) -> NDArray[Any]:
    with open(path, newline="", encoding="utf-8") as file:
        titles, *rows = csv.reader(line for line in file if line[0] != "#")
    return as_records({t: _column(t, [row[i] for row in rows]) for i, t in enumerate(titles)})


def take_switch(options: dict[str, Any], name: str) -> bool:
    """An option that names a file asks for an array instead if it is True."""
    return isinstance(options.get(name), bool | np.bool_) and bool(options.pop(name))
