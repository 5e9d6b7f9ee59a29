"""Columns of text, which the C library numbers far faster than a dictionary would."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._context import Context, run


def arrow_texts(series: Any) -> Any:
    """A column of any library as one Arrow array. None without pyarrow, or unless all is text."""
    try:
        import pyarrow

        array = series.to_arrow() if hasattr(series, "to_arrow") else pyarrow.array(series)
    except (ImportError, TypeError, ValueError, NotImplementedError, OverflowError):
        return None
    kind = getattr(array.type, "value_type", array.type)  # of a categorical column's values
    if array.null_count or "string" not in str(kind) or pyarrow.types.is_nested(array.type):
        return None
    array = array.cast(pyarrow.large_string())
    return array.combine_chunks() if hasattr(array, "combine_chunks") else array


def number_texts(sides: list[Any]) -> tuple[list[Any], NDArray[Any]]:
    """The distinct names in the order of their first use, and the numbers of each row's two."""
    rows, count = len(sides[0]), ctypes.c_int32()
    ends, firsts = np.empty(2 * rows, np.int32), np.empty(2 * rows, np.int64)
    text = (ctypes.c_void_p * 2)(*(side.buffers()[2].address for side in sides))
    starts = (ctypes.c_void_p * 2)(*(side.buffers()[1].address + 8 * side.offset for side in sides))

    def job(context: Context) -> None:
        context.call(
            "number_texts", rows, text, starts, ends.ctypes, firsts.ctypes, ctypes.byref(count)
        )

    run(job, {})
    row, column = np.divmod(firsts[: count.value], 2)
    names = np.empty(count.value, object)
    for at, side in enumerate(sides):
        names[column == at] = side.take(row[column == at]).to_numpy(zero_copy_only=False)
    return names.tolist(), ends
