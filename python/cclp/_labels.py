"""A clustering as users hold it, in the order of a graph's vertices."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._values import is_missing
from .errors import InputError, warn


def _are_groups(labels: Any, count: int) -> bool:
    """A tuple or a frozen set can also be a label, and is one if each vertex has its own."""
    if isinstance(labels, np.ndarray) and labels.dtype != object:
        return False
    kinds = (
        list | set | np.ndarray
        if len(labels) == count
        else list | set | np.ndarray | tuple | frozenset
    )
    return len(labels) > 0 and all(isinstance(group, kinds) for group in labels)


def _from_groups(groups: Any) -> dict[Hashable, int]:
    labels = {name: number for number, group in enumerate(groups) for name in group}
    if len(labels) != sum(map(len, groups)):
        raise InputError("a vertex is in two groups")
    return labels


def _by_name(labels: Mapping[Any, Hashable], names: Sequence[Hashable]) -> list[Hashable]:
    if not all(name in labels for name in names):  # a file's names are text
        labels = {**{str(name): label for name, label in labels.items()}, **labels}
    try:
        return [labels[name] for name in names]
    except KeyError as name:
        raise InputError(f"vertex {name} has no label") from None


def _from_series(series: Any, names: Sequence[Hashable]) -> Any:
    """Its index names the vertices, unless that only counts the rows and is not their names."""
    index = list(series.index)
    if index == list(range(len(index))) and {*map(str, index)} != {*map(str, names)}:
        return series.tolist()
    return dict(zip(index, series.tolist(), strict=True))


def number_labels(labels: Any, names: Sequence[Hashable]) -> NDArray[np.int32]:
    try:
        if hasattr(labels, "iloc") and hasattr(labels, "columns"):
            labels = labels.set_index("vertex")["cluster"]
        if hasattr(labels, "iloc"):
            labels = _from_series(labels, names)
        elif not isinstance(labels, Mapping) and _are_groups(labels, len(names)):
            labels = _from_groups(labels)
        if len(labels) != len(names):
            raise InputError(f"{len(labels)} labels for {len(names)} vertices")
        ordered = _by_name(labels, names) if isinstance(labels, Mapping) else labels
        index: dict[Hashable, int] = {}
        numbers = np.array([index.setdefault(label, len(index)) for label in ordered], np.int32)
    except (TypeError, KeyError):
        raise InputError(
            "labels are a number or name for each vertex, groups of vertices, or a DataFrame "
            "with the columns vertex and cluster"
        ) from None
    if any(map(is_missing, index)):
        warn("some labels are missing, and count as clusters; give each such vertex its own")
    return numbers
