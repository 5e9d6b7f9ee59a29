"""Typed columns for the C library, which holds all the rules for reading them."""

import ctypes
from collections.abc import Hashable, Sequence
from contextlib import suppress
from enum import IntEnum
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import NativeColumn, NativeTable


class Layout(IntEnum):
    ROWS, SORTED, SHEET, PAIRS, MATRIX = range(5)


def is_missing(cell: object) -> bool:
    try:
        return cell is None or cell is np.ma.masked or bool(cell != cell)
    except TypeError:  # pandas' NA has no truth value
        return True
    except ValueError:  # nor has an array
        return False


def name_as_text(name: Any) -> str:
    """As a file would have it."""
    if isinstance(name, tuple) and len(name) == 2 and name[0] in ("left", "right"):
        return f"{name[0]}:{name[1]}"
    return str(name)


def _as_numbers(cells: list[Any]) -> NDArray[Any] | None:
    """None unless they are all numbers or missing, and an array holds them exactly."""
    kinds = set(map(type, cells)) - {type(None)}
    if bool in kinds or not all(issubclass(kind, Real) for kind in kinds):
        return None
    numbers = np.array([np.nan if cell is None else cell for cell in cells])
    has_integers = any(issubclass(kind, int | np.integer) for kind in kinds)
    if numbers.dtype.kind not in "iu" and has_integers and np.any(np.abs(numbers) >= 2**53):
        return None
    return numbers if numbers.dtype.kind in "iu" else numbers.astype(np.float64)


def _arrow_texts(cells: Any) -> Any:
    """One array of strings with no nulls; None without pyarrow, or if it does not spell these."""
    with suppress(ImportError, TypeError, ValueError, NotImplementedError, OverflowError):
        import pyarrow

        array = cells.to_arrow() if hasattr(cells, "to_arrow") else cells
        if not isinstance(array, pyarrow.ChunkedArray):
            array = pyarrow.chunked_array([pyarrow.array(array, from_pandas=True)])
        kind, texts = getattr(array.type, "value_type", array.type), pyarrow.large_string()
        if pyarrow.types.is_nested(array.type) or not any(
            word in str(kind) for word in ("string", "decimal", "bool", "time", "date")
        ):
            return None
        chunks = [
            own.dictionary.cast(texts).take(own.indices) if kind != own.type else own.cast(texts)
            for own in array.chunks
        ]
        return pyarrow.concat_arrays(chunks).fill_null("")
    return None


class Column:
    """Holds the buffers of a cclp_column. `objects` has the cells that were no texts, by text."""

    def __init__(self, cells: Any, title: object = None) -> None:
        self.native = NativeColumn(None if title is None else str(title).encode(errors="replace"))
        self.objects: dict[str, Hashable] = {}
        self.rows = len(cells)
        kind = str(getattr(cells, "dtype", getattr(cells, "type", "object"))).lower()
        if kind.startswith(("int", "uint", "float", "double")):
            array = np.asanyarray(cells)
            if array.dtype.kind in "iu" or kind.startswith(("float", "double")):
                self._take_numbers(array)
                return
        if not isinstance(cells, list | np.ndarray) and (texts := _arrow_texts(cells)) is not None:
            self._buffers: Any = texts
            _, starts, text = texts.buffers()
            self.native.starts, self.native.text = starts.address + 8 * texts.offset, text.address
            return
        listed = cells.to_pylist() if hasattr(cells, "to_pylist") else list(cells)
        listed = [c if type(c) is str or not is_missing(c) else None for c in listed]
        if (numbers := _as_numbers(listed)) is not None:
            self._take_numbers(numbers)
        else:
            self._take_texts(listed)

    def _take_numbers(self, array: NDArray[Any]) -> None:
        if array.dtype == np.uint64 and np.any(array >= 2**63):
            self._take_texts(array.tolist())
        elif array.dtype.kind in "iu" and not np.ma.is_masked(array):
            self._buffers = np.ascontiguousarray(array, np.int64)
            self.native.integers = self._buffers.ctypes.data
        else:
            self._buffers = np.ascontiguousarray(
                np.ma.filled(array.astype(float, copy=False), np.nan)
            )
            self.native.reals = self._buffers.ctypes.data

    def _spell(self, cell: Any) -> bytes:
        if cell is None or type(cell) is str:
            return (cell or "").encode(errors="backslashreplace")
        is_whole = isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53
        text = name_as_text(int(cell) if is_whole else cell)
        self.objects[text] = cell
        return text.encode(errors="backslashreplace")

    def _take_texts(self, cells: list[Any]) -> None:
        texts = [*map(self._spell, cells)]
        starts = np.cumsum([0, *map(len, texts)], dtype=np.int64)
        self._buffers = starts, np.frombuffer(b"".join(texts) + b"\0", np.uint8)
        self.native.starts, self.native.text = (own.ctypes.data for own in self._buffers)


class Table:
    """Holds a cclp_table. Where that numbers its vertices, `names` has the caller's own."""

    def __init__(
        self,
        layout: Layout,
        columns: Sequence[Column],
        vertices: int = 0,
        comment: bytes | None = None,
    ) -> None:
        self.layout, self.columns = layout, columns
        self.names: Sequence[Hashable] = range(vertices)
        self._natives = (NativeColumn * len(columns))(*(column.native for column in columns))
        rows = columns[0].rows if columns else 0
        self.native = NativeTable(
            layout, len(columns), rows, self._natives, vertices, None, comment
        )

    def name_vertices(self, names: Sequence[Hashable], texts: list[str] | None) -> None:
        self.names, self.native.vertices = names, len(names)
        if texts:
            self._names = Column(texts)
            self.native.names = ctypes.pointer(self._names.native)
