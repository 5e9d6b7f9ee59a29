"""Sources, true clusters and earlier ids, which the library takes as files."""

import csv
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ._values import is_missing
from .errors import InputError
from .graph import Graph, name_as_text

TAG_OPTIONS = ("sources", "truth", "previous")


def _by_name(option: str, tags: Any, graph: Graph) -> Mapping[Any, Any]:
    if hasattr(tags, "to_frame") and hasattr(tags, "groups"):  # an earlier result
        return dict(zip(tags.names, tags.cluster_ids(), strict=True))
    if hasattr(tags, "columns") and len(tags.columns) >= 2:
        first, second = list(tags.columns)[:2]
        return dict(zip(tags[first], tags[second], strict=True))
    if hasattr(tags, "items"):
        return dict(tags.items())
    if not hasattr(tags, "__len__") or len(tags) != graph.vertices:
        raise InputError(f"{option} is a path, a mapping by name, or a value for each vertex")
    return dict(zip(graph.names, tags, strict=True))


@contextmanager
def tags_as_files(graph: Graph, options: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """The options, with each of these that is no path written to a temporary file."""
    if graph._sources and options.get("one_per_source") and options.get("sources") is None:
        options = {**options, "one_per_source": None, "sources": graph._sources}
    held = [
        option
        for option in TAG_OPTIONS
        if options.get(option) is not None and not isinstance(options[option], str | os.PathLike)
    ]
    if not held:
        yield dict(options)
        return
    spelling = dict(zip(graph.names, graph._texts(), strict=True))
    with tempfile.TemporaryDirectory(prefix="cclp") as folder:
        paths = {option: os.path.join(folder, option) for option in held}
        for option, path in paths.items():
            rows = [
                (spelling.get(name, name_as_text(name)), tag)
                for name, tag in _by_name(option, options[option], graph).items()
                if not is_missing(tag)
            ]
            with open(path, "w", newline="", encoding="utf-8") as file:
                csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("vertex", "cluster"), *rows])
        yield {**options, **paths}
