"""The calls that cluster and bound graphs. Each is the command of the same name."""

import ctypes
import os
from collections.abc import Hashable, Sequence
from typing import Any

from ._context import NO_TIME_LIMIT, Context, PathLike, c_text, check_options, run
from ._labels import with_tables
from ._records import take_switch
from .graph import Graph, GraphLike, LabelsLike, as_graph
from .result import Clustering, LpResult, Result, RoundResult, SolveResult, call_job
from .solution import SolutionLike, to_native


def _graph_for(command: str, graph: GraphLike, options: dict[str, Any]) -> Graph:
    check_options(command, options, "count_pairs" if command == "round" else "")
    return as_graph(graph, options)


def solve(
    graph: GraphLike, *, initial: LabelsLike | None = None, exact: bool = False, **options: Any
) -> SolveResult:
    """The best clustering found, with a proved lower bound. `exact` removes the time limit."""
    held = _graph_for("solve", graph, options)

    def job(context: Context) -> SolveResult:
        start = None if initial is None else held._labels(context, initial).ctypes
        return call_job(SolveResult, context, "solve", held._handle, start, graph=held)

    return run(job, {"time_limit": NO_TIME_LIMIT if exact else None, **with_tables(held, options)})


def profile(graph: GraphLike, **options: Any) -> Result:
    """Solves for each of `thresholds` or `resolutions`, which are lists or "FROM:TO:STEP"."""
    held = _graph_for("profile", graph, options)
    return run(
        lambda context: call_job(Result, context, "profile", held._handle, graph=held),
        with_tables(held, options),
    )


def explain(
    graph: GraphLike, labels: LabelsLike, u: Hashable, v: Hashable, **options: Any
) -> Clustering:
    """Why u and v are together or apart. The labels are the best found that decide otherwise."""
    held = _graph_for("explain", graph, options)
    ends = held._vertex(u), held._vertex(v)

    def job(context: Context) -> Clustering:
        numbers = held._labels(context, labels).ctypes
        return call_job(Clustering, context, "explain", held._handle, numbers, *ends, graph=held)

    return run(job, with_tables(held, options))


def lp(graph: GraphLike, *, initial: LabelsLike | None = None, **options: Any) -> LpResult:
    """The cluster LP alone."""
    held = _graph_for("lp", graph, options)

    def job(context: Context) -> LpResult:
        start = None if initial is None else held._labels(context, initial).ctypes
        return call_job(LpResult, context, "lp", held._handle, start, graph=held)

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
        return call_job(RoundResult, context, "round", *arguments, graph=held)

    result = run(job, options)
    if wants_table:
        result._add_table(options.get("trial"))
    return result


def cost(graph: GraphLike, labels: LabelsLike, **options: Any) -> Result:
    """Scores any clustering."""
    held = _graph_for("cost", graph, options)

    def job(context: Context) -> Result:
        return call_job(
            Result, context, "cost", held._handle, held._labels(context, labels).ctypes, graph=held
        )

    return run(job, with_tables(held, options))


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
    check_options("devices", options)
    return run(lambda context: call_job(Result, context, "devices"), options)
