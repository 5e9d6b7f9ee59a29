"""The graphs of NetworkX and igraph, without importing either."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._edges import Edges
from ._values import as_values
from .errors import InputError, warn

Attributes = dict[Any, list[Any]]  # a list for each name that some edge has, with None for the rest
DISTANCE_WORDS = re.compile("dist(ance)?$|distance|dissimilarity|length|divergence", re.IGNORECASE)


def _choose_names(attributes: Attributes, options: Mapping[str, Any]) -> list[Any]:
    if (wanted := options.get("values")) is not None:
        if wanted == "none":
            return []
        if wanted not in attributes:
            raise InputError(f"no edge has the attribute {wanted!r}")
        return [wanted]
    if usual := [name for name in ("weight", "sign") if name in attributes]:
        return usual
    numeric = [
        name
        for name, column in attributes.items()
        if all(value is None or isinstance(value, Real | np.bool_) for value in column)
    ]
    needs_values = options.get("weighted") or options.get("threshold") is not None
    choices = " or ".join(f"weight={name!r}" for name in numeric)
    if needs_values and len(numeric) > 1:
        raise InputError(f"several edge attributes could be the value: give {choices}")
    if numeric and not needs_values:
        warn(f"every edge is a +edge; to use an attribute as the value, give {choices}")
    return numeric if needs_values else []


def _read_attribute(name: Any, cells: list[Any], options: Mapping[str, Any]) -> NDArray[np.float64]:
    """An edge with no weight has 1, as those libraries have it, but one with no score has none."""
    if DISTANCE_WORDS.search(str(name)) and not options.get("distances"):
        warn(f"{name!r} may hold distances, but large values attract; if so, give distances=True")
    if options.get("threshold") is None and options.get("thresholds") is None:
        cells = [1 if cell is None else cell for cell in cells]
    return as_values(cells, f"the edges' {name!r}")


def _values_of(attributes: Attributes, options: Mapping[str, Any]) -> NDArray[np.float64] | None:
    names = _choose_names(attributes, options)
    found = [_read_attribute(name, attributes[name], options) for name in names]
    if len(found) == 2 and np.any((found[0] > 0) != (found[1] > 0)):
        raise InputError("the edges' 'weight' and 'sign' disagree: choose one, as in weight='sign'")
    return found[0] if found else None


def from_networkx(graph: Any, options: Mapping[str, Any]) -> Edges:
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(index[u], index[v]) for u, v, _ in edges], np.int32).reshape(-1, 2)
    names = dict.fromkeys(name for _, _, data in edges for name in data)
    attributes = {name: [data.get(name) for _, _, data in edges] for name in names}
    values = _values_of(attributes, options) if edges else np.zeros(0)
    return Edges(len(index), ends, values, list(index))


def from_igraph(graph: Any, options: Mapping[str, Any]) -> Edges:
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    attributes = {name: graph.es[name] for name in graph.es.attributes()}
    names = graph.vs["name"] if "name" in graph.vs.attributes() else None
    return Edges(graph.vcount(), ends, _values_of(attributes, options), names)
