"""Methods side by side, with other tools as files, commands or functions."""

import ctypes
import os
import shlex
import time
from collections.abc import Callable, Mapping, Sequence
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import numpy as np

from ._context import Context, PathLike, c_text, c_texts, check_options
from ._context import run as run_job
from ._native import Rival, RivalCallback
from ._records import as_records, take_switch
from ._sources import take_reading_options
from .errors import InputError
from .graph import Graph, GraphLike, LabelsLike, as_graph
from .result import Result, call_job

# A command, as one text or as its words, or a function from a graph and a seed to labels.
Tool: TypeAlias = str | Sequence[str] | Callable[[Any, int], LabelsLike]


def _command_text(command: str | Sequence[str]) -> str:
    return command if isinstance(command, str) else shlex.join(map(os.fspath, command))


def _as_callback(
    context: Context, function: Callable[[Any, int], LabelsLike], given: Mapping[str, Any]
) -> Any:
    """`given` has the caller's own object, and its Graph, for each file that stands for one."""

    def cluster(path: str, handle: int, seed: int, seconds: Any) -> Any:
        from_file = Graph._borrow(handle)
        source, graph = given.get(path, (path, from_file))
        started = time.perf_counter()
        found = function(source, seed)
        seconds[0] = time.perf_counter() - started
        labels = graph._labels(context, found)
        if graph is from_file:
            return labels
        by_text = dict(zip(graph._texts(), labels.tolist(), strict=True))
        return np.array([by_text[text] for text in from_file._texts()], np.int32)

    message = ctypes.create_string_buffer(250)

    def call(_: int, path: bytes, handle: int, seed: int, labels: int, seconds: Any) -> int | None:
        try:
            found = cluster(os.fsdecode(path), handle, seed, seconds)
        except BaseException as failure:  # it cannot pass through C, and marks the run
            message.value = f"{type(failure).__name__}: {failure}".encode(errors="replace")[:240]
            return ctypes.addressof(message)
        ctypes.memmove(labels, found.ctypes.data, found.nbytes)
        return None

    return RivalCallback(call)


def _table_of(cells: list[dict[str, Any]]) -> Any:
    texts = ("graph", "method", "status", "error")
    titles = dict.fromkeys([*cells[0], "error"])
    return as_records(
        {
            title: np.array(
                [cell.get(title, "") for cell in cells], str if title in texts else float
            )
            for title in titles
        }
    )


def compare(
    paths: Sequence[GraphLike],
    *,
    labels: Mapping[str, PathLike] | None = None,
    run: Mapping[str, Tool] | None = None,
    **options: Any,
) -> Result:
    """Runs methods side by side on files, folders or graphs.

    `labels` maps other tools to their files, and `run` to their commands or functions. A function
    gets a graph as it was given here, and a seed. `table=True` adds the structured array `table`.
    """
    if isinstance(paths, str):
        raise InputError("compare takes a list of paths or graphs")
    check_options("compare", options)
    wants_table = take_switch(options, "table")
    files = [*paths]
    given: dict[str, tuple[GraphLike, Graph]] = {}

    def job(context: Context) -> Result:
        rivals = [Rival(c_text(name), c_text(path)) for name, path in (labels or {}).items()]
        for name, tool in (run or {}).items():
            if callable(tool):
                rivals.append(Rival(c_text(name), call=_as_callback(context, tool, given)))
            else:
                rivals.append(Rival(c_text(name), command=c_text(_command_text(tool))))
        for path in files:
            context.input(path, "")
        arguments = c_texts(files), len(files), (Rival * len(rivals))(*rivals), len(rivals)
        return call_job(Result, context, "compare", *arguments)

    with TemporaryDirectory(prefix="cclp") as folder:
        for at, source in enumerate(files):
            if isinstance(source, str | os.PathLike):
                continue
            if take_reading_options(dict(options)):
                raise InputError("compare reads only files: give reading options to Graph()")
            files[at], graph = os.path.join(folder, f"graph{at}.txt"), as_graph(source, {})
            graph.write(files[at])
            given[files[at]] = source, graph
        result = run_job(job, options)
    if wants_table:
        vars(result)["table"] = _table_of(result.to_dict()["cells"])
    return result
