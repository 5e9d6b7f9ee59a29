"""Square matrices, dense or sparse, by the policies that files have."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._edges import Edges, whole_numbers
from ._values import as_values
from .errors import InputError, warn

ROUNDING = 1e-6  # of single precision, by which the two halves of a computed matrix may differ


def _entries(cells: Any) -> NDArray[np.float64]:
    """A matrix of truth values is an adjacency matrix, whose False is 0."""
    array = np.asanyarray(cells)
    return as_values(array.astype(float) if array.dtype == bool else array, "a matrix's entries")


def _is_filled(entries: NDArray[np.float64]) -> bool:
    return bool(np.any((entries != 0) & ~np.isnan(entries)))


def _check_entries(
    table: NDArray[np.float64], values: NDArray[np.float64], options: Mapping[str, Any]
) -> None:
    if np.all((values == 0) | (values == 1)) or np.any(values < 0):
        return
    has_threshold = options.get("threshold") is not None or options.get("thresholds") is not None
    if not has_threshold and options.get("objective") not in ("modularity", "cpm"):
        raise InputError("a matrix with no negative value needs a threshold")
    if options.get("distances") and 2 * np.count_nonzero(values) < len(values):
        warn(
            "most distances are 0, and those zeros attract most; if they stand for pairs that "
            "are not neighbours, give a sparse matrix or NaN"
        )
    # In a matrix with one half left blank, a diagonal of zeros may be filler too.
    is_whole = np.count_nonzero(table) > len(values)
    has_distances = is_whole and np.all(values > 0) and np.all(np.diag(table) == 0)
    if has_distances and not options.get("distances"):
        warn("the values may be distances, but large ones attract; if so, give distances=True")


def _from_dense(table: NDArray[np.float64], options: Mapping[str, Any]) -> Edges:
    rows, columns = np.triu_indices(len(table), 1)
    upper, lower = table[rows, columns], table[columns, rows]
    # A triangle of zeros or NaN only fills the square.
    if _is_filled(upper) != _is_filled(lower):
        upper = lower = upper if _is_filled(upper) else lower
    upper, lower = np.where(np.isnan(upper), lower, upper), np.where(np.isnan(lower), upper, lower)
    known = ~np.isnan(upper)
    if not np.all(known):
        warn(f"{np.sum(~known)} pairs of the matrix are NaN, and count as unlisted")
    with np.errstate(invalid="ignore"):  # infinities that agree
        differs = known & (np.abs(upper - lower) > np.minimum(ROUNDING * np.abs(upper), 0.5))
    ends = np.column_stack([rows, columns]).astype(np.int32)
    values = np.concatenate([upper[known], lower[differs]])
    _check_entries(table, values, options)
    return Edges(len(table), np.concatenate([ends[known], ends[differs, ::-1]]), values)


def from_matrix(matrix: Any, options: Mapping[str, Any]) -> Edges:
    is_sparse = hasattr(matrix, "tocoo")
    table = matrix.tocoo(copy=True) if is_sparse else _entries(matrix)
    if len(table.shape) != 2 or table.shape[0] != table.shape[1]:
        raise InputError(f"an adjacency matrix is square, not of shape {table.shape}")
    if not is_sparse:
        return _from_dense(table, options)
    table.sum_duplicates()
    if not options.get("distances"):  # a stored distance of 0 is the nearest of pairs
        zeros = np.sum((table.data == 0) & (table.row != table.col))
        if zeros and options.get("threshold"):
            warn(f"{zeros} stored zeros count as unlisted; rows (u, v, value) keep a score of 0")
        table.eliminate_zeros()
    values = _entries(table.data)
    is_pair = table.row != table.col
    if np.any(np.isnan(values[is_pair])):
        warn("the matrix has entries that are NaN, which count as unlisted")
    keep = is_pair & ~np.isnan(values)
    ends = whole_numbers(np.column_stack([table.row[keep], table.col[keep]]), "the vertices")
    return Edges(table.shape[0], ends, values[keep])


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
    entries = _entries(table)
    has_fractions_as_vertices = np.any(entries[:, :2] != np.floor(entries[:, :2]))
    is_triangular = not (np.any(np.triu(entries, 1)) and np.any(np.tril(entries, -1)))
    has_loop = np.any(entries[:, 0] == entries[:, 1])
    is_rounded_mirror = np.allclose(entries, entries.T, rtol=ROUNDING, atol=0, equal_nan=True)
    return bool(
        (is_rounded_mirror and has_fractions_as_vertices)
        or (len(table) == 3 and is_triangular and (has_loop or has_fractions_as_vertices))
    )
