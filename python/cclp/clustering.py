"""The calls that cluster and bound graphs. Each is the command of the same name."""

import os
from collections.abc import Hashable, Mapping, Sequence
from tempfile import TemporaryDirectory
from typing import Any

from ._context import NO_TIME_LIMIT, Context, PathLike, c_text, c_texts, option_text, run
from ._sources import READING_OPTIONS, warn_of_idle
from ._tags import tags_as_files
from .errors import InputError
from .graph import Graph, GraphLike, LabelsLike, as_graph
from .result import Clustering, LpResult, Result, RoundResult, SolveResult, call_job
from .solution import SolutionLike, to_native

_QUOTAS = "sources one_per_source max_size"
_OPTIONS = {
    "solve": "objective resolution trials rule set bounds without gap max_rounds output "
    f"output_format certificate checkpoint trace report review previous truth {_QUOTAS}",
    "profile": f"thresholds resolutions objective truth gap max_rounds table plot report {_QUOTAS}",
    "explain": f"objective resolution {_QUOTAS}",
    "lp": "tolerance bounds method level samples epsilon",
    "round": "set trials polish derandomize",
    "cost": f"objective resolution truth {_QUOTAS}",
    "precluster": "epsilon admissible",
    "baseline": "trials",
    "others": "alpha step grid table plot matrices against sdpa analysis basis kernel_degree "
    "optimize pieces rounds tuned_rule methods seeds check bench to names n base clustering "
    "clusters p q degree exponent",
}


def _graph_for(call: str, graph: GraphLike, options: dict[str, Any]) -> Graph:
    """Also warns of the options that belong to other calls."""
    idle = {*" ".join(_OPTIONS.values()).split()} - {*_OPTIONS[call].split()}
    warn_of_idle(options, idle, f"in {call}()")
    if call == "solve" and options.get("objective") not in ("modularity", "cpm"):
        warn_of_idle(options, ["resolution"], "without objective='modularity' or 'cpm'")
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


def lp(graph: GraphLike, **options: Any) -> LpResult:
    """The cluster LP alone."""
    held = _graph_for("lp", graph, options)
    return run(lambda context: call_job(LpResult, context, "lp", held._handle), options)


def round(graph: GraphLike, z: SolutionLike, rule: PathLike, **options: Any) -> RoundResult:
    """Rounding trials alone; the labels are those of the best."""
    held = _graph_for("round", graph, options)

    def job(context: Context) -> RoundResult:
        arguments = held._handle, to_native(context, held, z), context.rule(rule)
        return call_job(RoundResult, context, "round", *arguments, graph=held)

    return run(job, options)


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


def compare(
    paths: Sequence[GraphLike], *, labels: Mapping[str, PathLike] | None = None, **options: Any
) -> Result:
    """Runs methods side by side on files, folders or graphs. `labels` maps tools to their files."""
    if isinstance(paths, str):
        raise InputError("compare takes a list of paths or graphs")
    others = [f"{name}={option_text(path)}" for name, path in (labels or {}).items()]
    options = {"time_limit": 3, **options}
    with TemporaryDirectory(prefix="cclp") as folder:
        files = [*paths]
        for at, graph in enumerate(files):
            if not isinstance(graph, str | os.PathLike):
                if READING_OPTIONS & options.keys():
                    raise InputError("compare reads only files: give reading options to Graph()")
                files[at] = os.path.join(folder, f"graph{at}.txt")
                as_graph(graph, {}).write(files[at])
        arguments = c_texts(files), len(files), c_texts(others), len(others)
        return run(lambda context: call_job(Result, context, "compare", *arguments), options)


def devices(**options: Any) -> Result:
    """Lists the back ends. With `check`, compares each with the scalar reference."""
    return run(lambda context: call_job(Result, context, "devices"), options)
