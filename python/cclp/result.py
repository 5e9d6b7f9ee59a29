"""Results, whose attributes are the keys of the command line's --json."""

import ctypes
import html
import importlib
import json
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._context import Context, PathLike
from ._edges import pairs_table
from ._labels import remember_order
from ._native import copy_integers, copy_reals, library
from ._records import as_records
from .errors import Error, InputError
from .graph import Graph
from .solution import Solution, from_native

_HEADLINES = [
    "cost",
    "best_cost",
    "lower_bound",
    "gap",
    "optimal",
    "modularity",
    "modularity_bound",
]


def _with_arrays(value: Any) -> Any:
    if isinstance(value, dict):
        return Result(value)
    if isinstance(value, list) and value and all(isinstance(v, int | float) for v in value):
        return np.array(value)
    return [_with_arrays(item) for item in value] if isinstance(value, list) else value


def _html_table(rows: Sequence[tuple[object, object]]) -> str:
    cells = (
        f"<tr><th>{html.escape(str(key))}</th><td>{html.escape(str(value))}</td></tr>"
        for key, value in rows
    )
    return f"<table>{''.join(cells)}</table>"


class Result:
    """Named figures. A nested object is a Result too, and a list of numbers is an array."""

    def __init__(self, figures: dict[str, Any]) -> None:
        self._figures = figures
        self.__dict__.update({key: _with_arrays(value) for key, value in figures.items()})

    def to_dict(self) -> dict[str, Any]:
        """The figures as --json prints them."""
        return dict(self._figures)

    def __getattr__(self, key: str) -> Any:
        known = ", ".join(name for name in self.__dict__ if name[0] != "_")
        raise AttributeError(f"this result has no {key!r}, only {known}")

    def __repr__(self) -> str:
        shown = (f"{k}={v!r}" for k, v in self._figures.items() if not isinstance(v, list | dict))
        return f"{type(self).__name__}({', '.join(shown)})"

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        simple = [(k, v) for k, v in self._figures.items() if not isinstance(v, list | dict)]
        return _html_table(simple)


class Clustering(Result):
    """A result with the cluster of each vertex."""

    labels: NDArray[np.int32]
    _graph: Graph
    _ids: list[str] | None = None

    @cached_property
    def names(self) -> Sequence[Hashable]:
        """The vertices, in the order of `labels`."""
        return self._graph.names

    def groups(self) -> list[list[Hashable]]:
        """The names in each cluster."""
        groups: dict[int, list[Hashable]] = {}
        for name, label in zip(self.names, self.labels.tolist(), strict=True):
            groups.setdefault(label, []).append(name)
        return [groups[label] for label in sorted(groups)]

    def cluster_ids(self) -> list[Any]:
        """Each vertex's cluster: its label, or after `previous` the id that it kept, as text."""
        return [self._ids[label] if self._ids else label for label in self.labels.tolist()]

    def to_frame(self) -> Any:
        """A pandas DataFrame with each vertex, its cluster and that cluster's size."""
        sizes = np.bincount(self.labels)[self.labels]
        clusters = self.cluster_ids() if self._ids else self.labels
        columns = {"vertex": list(self.names), "cluster": clusters, "size": sizes}
        return importlib.import_module("pandas").DataFrame(columns)

    def write(self, path: PathLike, **options: Any) -> None:
        """Writes the labels, or what the option `output_format` names."""
        graph = self.__dict__.get("_graph")
        if graph is None and options.get("output_format") == "edits":
            raise InputError("an unpickled result has no edges: use Graph.write_labels for edits")
        if graph is None:
            graph = Graph(pairs_table([], {}, [*self.names]), exact_names=True)
        options["retired_id"] = self._figures.get("retired_id")
        remember_order(self.labels)
        graph._write_labels(self.labels, self._ids, path, options)

    def _repr_html_(self) -> str:
        if "labels" not in self.__dict__:
            return super()._repr_html_()
        figures = [(key, self._figures[key]) for key in _HEADLINES if key in self._figures]
        groups = sorted(self.groups(), key=len, reverse=True)
        largest = [
            (f"cluster of {len(group)}", ", ".join(map(str, group[:8])) + ", …" * (len(group) > 8))
            for group in groups[:5]
        ]
        return _html_table([*figures, ("clusters", len(groups)), *largest])

    def __getstate__(self) -> dict[str, Any]:
        state = {**self.__dict__, "names": self.names}
        state.pop("_graph", None)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "labels" in state:
            remember_order(self.labels)


class SolveResult(Clustering):
    cost: float
    lower_bound: float
    optimal: bool
    gap: float
    clusters: int
    lp_converged: bool
    found_by: str
    phase_seconds: Result
    stop_reason: str
    seconds: float


class RoundResult(Clustering):
    lp_value: float
    mean_cost: float
    stddev_cost: float
    best_cost: float
    trials: int
    ratio: float | None
    quantiles: NDArray[np.float64]
    rules: list[Result]  # the figures and the `costs` of each rule
    costs: NDArray[np.float64]  # of each trial of the rule that gave the labels

    def _each_rule(self, rows: int | list[int]) -> NDArray[Any]:
        return np.repeat([rule.rule for rule in self.rules], rows)

    def _add_table(self, trial: int | None) -> None:
        counts = [len(rule.costs) for rule in self.rules]
        if counts != [rule.trials for rule in self.rules]:
            raise InputError("table=True holds 2^24 trials of a rule; for more, give it a path")
        trials = np.concatenate([np.arange(count) for count in counts]) + max(trial or 0, 0)
        costs = np.concatenate([rule.costs for rule in self.rules])
        self.table = as_records({"rule": self._each_rule(counts), "trial": trials, "cost": costs})

    def _take_arrays(self, handle: ctypes.c_void_p) -> None:
        count, y = ctypes.c_int64(), ctypes.c_void_p()
        for at, rule in enumerate(self.rules):
            costs = library.cclp_result_costs(handle, at, ctypes.byref(count))
            vars(rule)["costs"] = copy_reals(costs, count.value)
        self.costs = min(self.rules, key=lambda rule: rule.best_cost).costs
        ends = library.cclp_result_pairs(handle, ctypes.byref(count), ctypes.byref(y))
        if not ends or not y.value:
            return
        pairs, rules = count.value, len(self.rules)
        names = np.fromiter(self.names, object, len(self.names))[copy_integers(ends, 2 * pairs)]
        joined = [copy_reals(library.cclp_result_joined(handle, at), pairs) for at in range(rules)]
        self.pairs = as_records(
            {
                "rule": self._each_rule(pairs),
                "u": np.tile(names[::2], rules),
                "v": np.tile(names[1::2], rules),
                "y": np.tile(copy_reals(y.value, pairs), rules),
                "joined": np.concatenate(joined),
            }
        )


class LpResult(Result):
    lp_value: float
    lower_bound: float
    converged: bool
    priced_out: bool
    is_clustering: bool
    fractional_vertices: int
    solution: Solution


Kind = TypeVar("Kind", bound=Result)


def call_job(
    kind: type[Kind], context: Context, name: str, *arguments: object, graph: Graph | None = None
) -> Kind:
    handle = ctypes.c_void_p()
    context.callback(library.cclp_result_free, handle)
    try:
        context.call(name, *arguments, ctypes.byref(handle))
    except Error as error:
        error.result = _from_native(kind, handle, graph) if handle else None
        raise
    return _from_native(kind, handle, graph)


def _from_native(kind: type[Kind], handle: ctypes.c_void_p, graph: Graph | None) -> Kind:
    figures = json.loads(library.cclp_result_json(handle))
    figures["warnings"][:0] = graph._warnings if graph else ()
    result = kind(figures)
    if isinstance(result, Clustering) and graph is not None:
        result._graph = graph
        if labels := library.cclp_result_labels(handle):
            result.labels = copy_integers(labels, graph.vertices)
            remember_order(result.labels)
        if library.cclp_result_cluster_id(handle, 0):
            clusters = range(result.clusters)
            result._ids = [library.cclp_result_cluster_id(handle, c).decode() for c in clusters]
    if isinstance(result, LpResult):
        result.solution = from_native(library.cclp_result_solution(handle), graph)
    if isinstance(result, RoundResult):
        result._take_arrays(handle)
    return result
