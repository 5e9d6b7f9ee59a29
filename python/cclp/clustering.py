"""The calls that cluster and bound graphs. Each is the command of the same name."""

import ctypes
import os
from collections.abc import Hashable, Sequence
from typing import Any

from ._context import NO_TIME_LIMIT, Context, PathLike, c_text, run
from ._records import take_switch
from ._sources import warn_of_idle
from ._tags import tags_as_files
from .graph import Graph, GraphLike, LabelsLike, as_graph
from .result import Clustering, LpResult, Result, RoundResult, SolveResult, call_job
from .solution import SolutionLike, to_native

_QUOTAS = "sources one_per_source max_size"
_OPTIONS = {
    "solve": "objective resolution trials rule set bounds without gap max_rounds output "
    f"output_format certificate checkpoint trace report review previous truth {_QUOTAS}",
    "profile": f"thresholds resolutions objective truth gap max_rounds table plot report {_QUOTAS}",
    "explain": f"objective resolution {_QUOTAS}",
    "lp": "tolerance max_rounds bounds without method level samples epsilon output certificate "
    "checkpoint trace report",
    "round": "set trials trial polish derandomize mix alpha table pairs count_pairs plot report",
    "cost": f"objective resolution truth {_QUOTAS}",
    "precluster": "epsilon admissible",
    "baseline": "trials",
    "others": "alpha step grid table plot matrices against sdpa analysis basis kernel_degree "
    "optimize pieces rounds tuned_rule methods seeds check bench to names n base clustering "
    "clusters p q degree exponent lp_time_limit solutions",
}


def _graph_for(call: str, graph: GraphLike, options: dict[str, Any]) -> Graph:
    """Also warns of the options that belong to other calls."""
    idle = {*" ".join(_OPTIONS.values()).split()} - {*_OPTIONS[call].split()}
    warn_of_idle(options, idle, f"in {call}()")
    if call == "solve" and options.get("objective") not in ("modularity", "cpm"):
        warn_of_idle(options, ["resolution"], "without objective='modularity' or 'cpm'")
    if call == "round" and not options.get("mix"):
        warn_of_idle(options, ["alpha"], "without mix=True")
    return as_graph(graph, options)


def solve(
    graph: GraphLike, *, initial: LabelsLike | None = None, exact: bool = False, **options: Any
) -> SolveResult:
    """The best clustering found, with a proved lower bound. `exact` removes the time limit."""
    held = _graph_for("solve", graph, options)

    def job(context: Context) -> SolveResult:
        start = None if initial is None else held._labels(context, initial).ctypes
        return call_job(SolveResult, context, "solve", held._handle, start, graph=held)

    with tags_as_files(held, options) as given:
        return run(job, {"time_limit": NO_TIME_LIMIT if exact else None, **given})


def profile(graph: GraphLike, **options: Any) -> Result:
    """Solves for each of `thresholds` or `resolutions`, which are lists or "FROM:TO:STEP"."""
    held = _graph_for("profile", graph, options)
    with tags_as_files(held, options) as given:
        return run(lambda context: call_job(Result, context, "profile", held._handle), given)


def explain(
    graph: GraphLike, labels: LabelsLike, u: Hashable, v: Hashable, **options: Any
) -> Clustering:
    """Why u and v are together or apart. The labels are the best found that decide otherwise."""
    held = _graph_for("explain", graph, options)
    ends = held._vertex(u), held._vertex(v)

    def job(context: Context) -> Clustering:
        numbers = held._labels(context, labels).ctypes
        return call_job(Clustering, context, "explain", held._handle, numbers, *ends, graph=held)

    with tags_as_files(held, options) as given:
        return run(job, given)


def lp(graph: GraphLike, *, initial: LabelsLike | None = None, **options: Any) -> LpResult:
    """The cluster LP alone."""
    held = _graph_for("lp", graph, options)

    def job(context: Context) -> LpResult:
        start = None if initial is None else held._labels(context, initial).ctypes
        return call_job(LpResult, context, "lp_from", held._handle, start, graph=held)

    return run(job, options)


def round(
    graph: GraphLike, z: SolutionLike, rule: PathLike | Sequence[PathLike], **options: Any
) -> RoundResult:
    """Rounding trials of one rule or of several; the labels are those of the best trial.

    `table=True` and `pairs=True` add structured arrays of those names, where a path yields a file.
    """
    held = _graph_for("round", graph, options)
    names = [rule] if isinstance(rule, str | os.PathLike) else [*rule]
    wants_table = take_switch(options, "table")
    if take_switch(options, "pairs"):
        options["count_pairs"] = True

    def job(context: Context) -> RoundResult:
        rules = (ctypes.c_void_p * len(names))(*map(context.rule, names))
        arguments = held._handle, to_native(context, held, z), rules, len(names)
        return call_job(RoundResult, context, "round_rules", *arguments, graph=held)

    result = run(job, options)
    if wants_table:
        result._add_table(options.get("trial"))
    return result


def cost(graph: GraphLike, labels: LabelsLike, **options: Any) -> Result:
    """Scores any clustering."""
    held = _graph_for("cost", graph, options)

    def job(context: Context) -> Result:
        return call_job(Result, context, "cost", held._handle, held._labels(context, labels).ctypes)

    with tags_as_files(held, options) as given:
        return run(job, given)


def precluster(graph: GraphLike, **options: Any) -> Clustering:
    """The paper's preclustering; the labels are the atoms."""
    held = _graph_for("precluster", graph, options)

    def job(context: Context) -> Clustering:
        return call_job(Clustering, context, "precluster", held._handle, graph=held)

    return run(job, options)


def baseline(method: str, graph: GraphLike, **options: Any) -> Clustering:
    """Runs pivot, acn or cmsy, or one of triangle-lp and standard-sdp, which have no labels."""
    held = _graph_for("baseline", graph, options)

    def job(context: Context) -> Clustering:
        return call_job(Clustering, context, "baseline", held._handle, c_text(method), graph=held)

    return run(job, options)


def devices(**options: Any) -> Result:
    """Lists the back ends. With `check`, compares each with the scalar reference."""
    return run(lambda context: call_job(Result, context, "devices"), options)
