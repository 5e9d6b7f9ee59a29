"""Square matrices, dense or sparse."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import Column, Layout, Table
from ._edges import Options, has_threshold, pairs_table
from .errors import InputError

ROUNDING = 1e-6  # of single precision, by which the two halves of a computed matrix may differ


def as_reals(cells: Any, what: str = "a matrix's entries") -> NDArray[np.float64]:
    """NaN stands for a missing value, and False for 0."""
    try:
        if np.iscomplexobj(cells):
            raise TypeError("they are complex")
        return np.asarray(np.ma.filled(np.ma.asarray(cells).astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be real numbers: {error}") from None


def from_matrix(matrix: Any, options: Options) -> Table:
    is_sparse = hasattr(matrix, "tocoo")
    table = matrix.tocoo(copy=True) if is_sparse else as_reals(matrix)
    if len(table.shape) != 2 or table.shape[0] != table.shape[1]:
        raise InputError(f"an adjacency matrix is square, not of shape {table.shape}")
    if not is_sparse:
        return Table(Layout.MATRIX, [*map(Column, np.ascontiguousarray(table.T))], len(table))
    table.sum_duplicates()
    if not has_threshold(options):  # a stored score or distance of 0 counts
        table.eliminate_zeros()
    ends = np.column_stack([table.row, table.col])
    return pairs_table(ends, {"weight": as_reals(table.data)}, int(table.shape[0]))


def is_matrix(table: NDArray[Any]) -> bool:
    """Whether an array of numbers is a matrix, and not rows. Raises if it could well be either."""
    if table.ndim != 2 or table.shape[0] != table.shape[1] or table.dtype == object:
        return False
    if len(table) not in (2, 3):
        return True
    if np.array_equal(table, table.T) and (len(table) == 3 or table[0, 0] == table[1, 1]):
        raise InputError(
            "this array reads both as edges and as a matrix: use Graph.from_edges or "
            "Graph.from_matrix"
        )
    entries = as_reals(table)
    has_fractions_as_vertices = np.any(entries[:, :2] != np.floor(entries[:, :2]))
    is_triangular = not (np.any(np.triu(entries, 1)) and np.any(np.tril(entries, -1)))
    has_loop = np.any(entries[:, 0] == entries[:, 1])
    is_rounded_mirror = np.allclose(entries, entries.T, rtol=ROUNDING, atol=0, equal_nan=True)
    return bool(
        (is_rounded_mirror and has_fractions_as_vertices)
        or (len(table) == 3 and is_triangular and (has_loop or has_fractions_as_vertices))
    )
