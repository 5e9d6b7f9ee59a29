"""A clustering, sources or true entities as users hold them."""

import os
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import Column, Layout, Table, is_missing, name_as_text
from ._frames import from_columns, named_columns
from .errors import InputError

# Hashes of the labels that calls have returned, which are known to be in the order of the names.
_returned: set[int] = set()


def remember_order(labels: NDArray[np.int32]) -> None:
    _returned.add(hash(labels.tobytes()))


def _is_returned(labels: Any) -> bool:
    with suppress(TypeError, ValueError, OverflowError):
        return hash(np.asarray(labels, np.int32).tobytes()) in _returned
    return False


def _number(labels: Any) -> NDArray[np.int32]:
    """A vertex whose label is missing is alone."""
    index: dict[Hashable, int] = {}
    keys = (object() if is_missing(label) else label for label in labels)
    return np.array([index.setdefault(key, len(index)) for key in keys], np.int32)


def _check_order(labels: Sequence[Any], names: Sequence[Hashable]) -> None:
    """A file's vertices are in the order of its rows, but other programs go by their numbers."""
    if not all(isinstance(name, str) and name.isdecimal() for name in names):
        return
    places = np.array([int(str(name)[:18]) for name in names])
    places -= places.min(initial=1)
    if not np.array_equal(np.sort(places), np.arange(len(names))):
        return
    if not _is_returned(labels) and not np.array_equal(
        _number(labels), _number(labels[u] for u in places)
    ):
        raise InputError(
            "the labels may be in the order of the vertices' numbers, or in that of the graph's "
            "names; give dict(enumerate(labels)), or dict(zip(graph.names, labels))"
        )


def _are_groups(labels: Any, count: int) -> bool:
    """A tuple or a frozen set can also be a label, and is one if each vertex has its own."""
    if isinstance(labels, np.ndarray) and labels.dtype != object:
        return False
    kinds: Any = (list, set, np.ndarray) + (tuple, frozenset) * (len(labels) != count)
    return len(labels) > 0 and all(isinstance(group, kinds) for group in labels)


def _by_name(labels: Any, names: Sequence[Hashable]) -> list[tuple[Hashable, Any]]:
    """A Series' index names the vertices, unless that only counts the rows and is not the names."""
    if hasattr(labels, "cluster_ids"):
        return list(zip(labels.names, labels.cluster_ids(), strict=True))
    if hasattr(labels, "iloc") and list(labels.index) == list(range(len(names))):
        labels = labels if {*map(str, labels.index)} == {*map(str, names)} else labels.tolist()
    if hasattr(labels, "items"):
        return list(labels.items())
    if _are_groups(labels, len(names)):
        return [(name, number) for number, group in enumerate(labels) for name in group]
    if len(labels) != len(names):
        raise InputError(f"{len(labels)} labels for {len(names)} vertices")
    _check_order(labels, names)
    return list(zip(names, labels, strict=True))


def as_records(labels: Any, graph: Any, keeps_values: bool = True) -> Any:
    """A file as it is, and anything else as a Table of vertices and their values."""
    if isinstance(labels, str | os.PathLike) or hasattr(labels, "read"):
        return labels
    if (columns := named_columns(labels)) is not None:
        return from_columns(columns, {}, Layout.ROWS)
    try:
        rows = _by_name(labels, graph.names)
        spelling = dict(zip(graph.names, graph._texts(), strict=True))
        vertices = [spelling.get(name) or name_as_text(name) for name, _ in rows]
        values = [value for _, value in rows]
        cells: Any = values if keeps_values else _number(values)
    except TypeError:
        raise InputError(
            "labels are a value for each vertex, a mapping by name, groups of vertices or a table"
        ) from None
    if (retired := getattr(labels, "retired_id", None)) is not None and keeps_values:
        vertices, cells = [*vertices, "# retired"], [*cells, retired]
    return Table(Layout.ROWS, [Column(vertices, "vertex"), Column(cells, "value")])


def labels_in_order(labels: Any, graph: Any) -> NDArray[np.int32] | None:
    """The quick way, for an array of whole numbers; None for anything else."""
    if (
        not isinstance(labels, np.ndarray)
        or labels.dtype.kind not in "iu"
        or np.ma.is_masked(labels)
        or labels.shape != (graph.vertices,)
    ):
        return None
    if not _is_returned(labels):
        _check_order(labels.tolist(), graph.names)
    return _number(labels.tolist())


def with_tables(graph: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options, with the sources, the truth and the earlier labels as the library takes them."""
    tags = {name: options.get(name) for name in ("sources", "truth", "previous")}
    return {**options, **{n: as_records(own, graph) for n, own in tags.items() if own is not None}}
