"""The calls that analyse rounding rules and check proofs. They have no time limit by default."""

from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ._columns import Layout
from ._context import (
    Context,
    PathLike,
    c_text,
    c_texts,
    check_options,
    option_text,
    run,
)
from ._labels import with_tables
from ._records import read_records
from ._sources import as_input, is_file
from .errors import InputError
from .graph import Graph, GraphLike, as_graph
from .result import Result, call_job
from .solution import SolutionLike, to_native


def _analyse(job: Callable[[Context], Result], options: dict[str, Any]) -> Result:
    """`table=True` and `matrices=True` yield arrays, where a path yields files."""
    with TemporaryDirectory() as folder:
        table, prefix = Path(folder, "table.csv"), Path(folder, "m")
        for name, path in ("table", table), ("matrices", prefix):
            if isinstance(options.get(name), bool):
                options[name] = path if options[name] else None
        result = run(job, options)
        if table.exists():
            vars(result)["table"] = read_records(table)
        for path in Path(folder).glob("m*.npy"):
            vars(result)[path.stem[1:]] = np.load(path)
    return result


def triangles(
    rule: PathLike, graph: GraphLike = None, z: SolutionLike | None = None, **options: Any
) -> Result:
    """Cost against budget, on every feasible triangle or on those of a graph and its solution.

    `table=True` adds the structured array `table`, and `matrices=True` an instance's `Q_u`, `F_u`,
    `Q` and `F`.
    """
    check_options("triangles", options)
    if graph is None and z is None:
        return _analyse(lambda c: call_job(Result, c, "triangles", c.rule(rule)), options)
    if graph is None or z is None:
        raise InputError("an instance is a graph and its solution z; lp() computes one")
    held = as_graph(graph, options)

    def job(context: Context) -> Result:
        arguments = held._handle, to_native(context, held, z), context.rule(rule)
        return call_job(Result, context, "instance_triangles", *arguments)

    return _analyse(job, options)


def sdp(rule: PathLike, **options: Any) -> Result:
    """The factor-revealing SDP. `table=True` adds each cell's least slack."""
    check_options("sdp", options)
    return _analyse(lambda context: call_job(Result, context, "sdp", context.rule(rule)), options)


def prove(
    rule: PathLike = "pivot-1.3865", *, output: PathLike | None = None, **options: Any
) -> Result:
    """The best ratio by a pointwise certificate. With `optimize`, `output` gets the tuned rule."""
    check_options("prove", options)
    options["tuned_rule"] = output
    return _analyse(lambda context: call_job(Result, context, "prove", context.rule(rule)), options)


def sweep(
    rule: PathLike, vary: Mapping[str, Any], output: PathLike | None = None, **options: Any
) -> Result:
    """One analysis for each combination of `vary`, whose values are lists or "FROM:TO:STEP".

    The rows are the structured array `table`. A CSV file `output` keeps them, and resumes.
    """
    check_options("sweep", options)
    ranges = [f"{name}={option_text(values)}" for name, values in vary.items()]

    def job(context: Context) -> Result:
        path = output or Path(context.enter_context(TemporaryDirectory()), "sweep.csv")
        arguments = context.rule(rule), c_texts(ranges), len(ranges), c_text(path)
        result = call_job(Result, context, "sweep", *arguments)
        vars(result)["table"] = read_records(path)
        return result

    return _analyse(job, options)


def verify(certificate: PathLike, graph: GraphLike = None, **options: Any) -> Result:
    """Checks a certificate exactly. A false one is no error: see `valid`."""
    check_options("verify", options)
    sources = options.get("sources")
    needs_names = isinstance(graph, Graph) or not (sources is None or is_file(sources))
    held = as_graph(graph, options) if graph is not None and needs_names else None
    table = None if graph is None or needs_names else as_input(graph, options)

    def job(context: Context) -> Result:
        if table is None:
            return call_job(Result, context, "verify", c_text(certificate), held and held._handle)
        path = context.input(table, "the graph", Layout.SORTED)
        return call_job(Result, context, "verify_file", c_text(certificate), path)

    return _analyse(job, with_tables(held, options))
