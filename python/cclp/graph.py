"""Graphs held by the C library."""

import ctypes
import logging
import os
import tempfile
import weakref
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _edges, _frames, _matrices, _sources
from ._binary_tables import from_text, is_binary_table, read_arrow, to_csv
from ._context import Context, PathLike, c_text, c_texts, run
from ._labels import number_labels
from ._native import library
from ._values import warn_of_lookalikes
from .errors import InputError

# A Graph, a path, an array, a DataFrame, or a graph of SciPy, NetworkX or igraph.
# Those have no common type.
GraphLike: TypeAlias = Any
# A labels file, a label for each vertex in order, a mapping or a Series by name, or groups.
LabelsLike: TypeAlias = PathLike | Sequence[Any] | NDArray[Any] | Mapping[Any, Hashable]


def name_as_text(name: Hashable) -> str:
    """As a file would name the vertex."""
    is_sided = isinstance(name, tuple) and len(name) == 2 and name[0] in ("left", "right")
    return f"{name[0]}:{name[1]}" if isinstance(name, tuple) and is_sided else str(name)


def _with_vertices(edges: _edges.Edges, more: Any) -> _edges.Edges:
    if isinstance(more, str | os.PathLike) or not isinstance(more, Iterable):
        raise InputError("vertices is a list of names here, and a file where the graph is one")
    names = list(dict.fromkeys([*(edges.names or range(edges.vertices)), *more]))
    return edges._replace(vertices=len(names), names=names)


@contextmanager
def _as_text_file(source: Any) -> Iterator[PathLike]:
    """A path as it is, and a workbook or a file object as a temporary copy."""
    if not hasattr(source, "read") and not is_binary_table(source):
        yield source
        return
    with tempfile.TemporaryDirectory(prefix="cclp") as folder:
        if hasattr(source, "read"):  # its name may have an extension that tells the format
            copy, content = (
                Path(folder, Path(str(getattr(source, "name", "file"))).name),
                source.read(),
            )
            copy.write_bytes(content.encode() if isinstance(content, str) else content)
        else:
            to_csv(Path(source), copy := Path(folder, f"{Path(source).name}.csv"))
        yield copy


@contextmanager
def _written_as_text(path: PathLike) -> Iterator[PathLike]:
    """Where the library is to write a table. A binary one is made from that afterwards."""
    if not is_binary_table(path):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="cclp") as folder:
        yield (copy := Path(folder, "table.tsv"))
        from_text(copy, Path(path))


class Graph:
    """An instance. Every call takes what this does, so make one only to use it more than once.

    A value gives only its edge's sign, unless `weighted` is true. `weight` names the column or the
    edge attribute that holds the values.
    """

    _sources: dict[Hashable, Any] | None = None

    def __init__(self, source: GraphLike, *, weight: str | None = None, **options: Any) -> None:
        options = {"values": weight, **options}
        if is_binary_table(source) and Path(source).suffix.lower() != ".xlsx":
            source = read_arrow(Path(source))
        if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
            if not isinstance(options.get("vertices"), str | os.PathLike | None):
                raise InputError("vertices is a file here, since the graph is one")
            with _as_text_file(source) as path:
                run(lambda context: self._make(context, "graph_read", c_text(path)), options)
            return
        edges = (
            source if isinstance(source, _edges.Edges) else _sources.from_object(source, options)
        )
        if options.get("vertices") is not None:
            edges = _with_vertices(edges, options.pop("vertices"))
        edges, self._sources = _edges.without_missing(edges), edges.sources
        warn_of_lookalikes(edges.names or [])
        _sources.warn_of_idle(options, _sources.FILE_OPTIONS, "on a graph that is not a file")
        if edges.values is None:
            _sources.warn_of_idle(options, _sources.VALUE_OPTIONS, "where the edges have no values")
        used = {key: options[key] for key in options.keys() - _sources.TABLE_OPTIONS}
        run(lambda context: self._build(context, edges, options), used)

    @staticmethod
    def from_edges(rows: Any, *, vertices: int | None = None, **options: Any) -> "Graph":
        """Rows (u, v) or (u, v, value) of names, or of numbers from 0 to `vertices` - 1."""
        reading = {"values": options.get("weight"), **options}
        if _frames.is_frame(rows) and vertices is None:
            return Graph(_frames.edges_from_frame(rows, reading), **options)
        return Graph(_sources.from_pairs(rows, reading, vertices), **options)

    @staticmethod
    def from_matrix(matrix: Any, **options: Any) -> "Graph":
        """A square matrix, dense or sparse, whose diagonal is ignored."""
        read = _frames.matrix_from_frame if _frames.is_frame(matrix) else _matrices.from_matrix
        return Graph(read(matrix, options), **options)

    @staticmethod
    def _borrow(handle: int) -> "Graph":
        """One that the library holds for the length of a callback."""
        graph = Graph.__new__(Graph)
        graph._handle = ctypes.c_void_p(handle)
        return graph

    def _make(self, context: Context, name: str, *arguments: object, after: Any = ()) -> None:
        self._handle = ctypes.c_void_p()
        # A job that Ctrl-C has abandoned may still be reading the graph at exit.
        weakref.finalize(self, library.cclp_graph_free, self._handle).atexit = False
        context.call(name, *arguments, ctypes.byref(self._handle), *after)

    def _build(self, context: Context, edges: _edges.Edges, options: Mapping[str, Any]) -> None:
        values = None if edges.values is None else edges.values.ctypes
        self._make(
            context, "graph_from_values", edges.vertices, len(edges.ends), edges.ends.ctypes, values
        )
        if values is not None and not options.get("weighted"):
            logging.getLogger("cclp").info("a value gives only the sign; weighted uses its size")
        self.names = range(edges.vertices) if edges.names is None else edges.names
        # Files and reports need distinct texts, and keep the numbers if there are none.
        has_tuples = any(issubclass(kind, tuple) for kind in set(map(type, edges.names or ())))
        spellings: list[Callable[..., str]] = [name_as_text, repr] if has_tuples else [str, repr]
        for spell in spellings if edges.names else ():
            with suppress(InputError, UnicodeError):
                context.call("graph_set_names", self._handle, c_texts([*map(spell, self.names)]))
                return

    @property
    def vertices(self) -> int:
        return int(library.cclp_graph_vertices(self._handle))

    @property
    def plus_edges(self) -> int:
        return int(library.cclp_graph_plus_edges(self._handle))

    @cached_property
    def names(self) -> Sequence[Hashable]:
        """The vertices, in the order of every array: a file's names, or the source's own nodes."""
        return self._texts()

    def _texts(self) -> list[str]:
        """The names as the library holds them."""
        names = []
        for vertex in range(self.vertices):
            size = library.cclp_graph_vertex_name(self._handle, vertex, None, 0) + 1
            buffer = ctypes.create_string_buffer(size)
            library.cclp_graph_vertex_name(self._handle, vertex, buffer, size)
            names.append(buffer.value.decode())
        return names

    def write(self, path: PathLike, **options: Any) -> None:
        """Writes the format that the extension or the option `to` names."""
        run(lambda context: context.call("graph_convert", self._handle, c_text(path)), options)

    def write_labels(self, labels: LabelsLike, path: PathLike, **options: Any) -> None:
        self._write_labels(labels, None, path, options)

    def _write_labels(
        self, labels: LabelsLike, ids: list[str] | None, path: PathLike, options: dict[str, Any]
    ) -> None:
        def job(context: Context) -> None:
            numbers = self._labels(context, labels)
            texts = ids and c_texts(ids)
            context.call("labels_write_ids", self._handle, numbers.ctypes, texts, c_text(target))

        with _written_as_text(path) as target:
            run(job, options)

    def _vertex(self, name: Hashable) -> int:
        for spelt in name, name_as_text(name):  # a file's names are text
            with suppress(ValueError):
                return self.names.index(spelt)
        raise InputError(f"the graph has no vertex {name!r}")

    def _labels(self, context: Context, labels: LabelsLike) -> NDArray[np.int32]:
        if isinstance(labels, str | os.PathLike):
            numbers = np.zeros(self.vertices, np.int32)
            with _as_text_file(labels) as path:
                context.call("labels_read", self._handle, c_text(path), numbers.ctypes)
            return numbers
        return number_labels(labels, self.names)

    def __reduce__(self) -> Any:
        raise TypeError("a Graph cannot be copied or pickled: pass its path or its edges")

    def __repr__(self) -> str:
        return f"Graph(vertices={self.vertices}, plus_edges={self.plus_edges})"


def as_graph(source: GraphLike, options: dict[str, Any]) -> Graph:
    """Takes the options for reading out of `options`."""
    reading = {name: options.pop(name) for name in _sources.READING_OPTIONS & options.keys()}
    if not isinstance(source, Graph):
        shared = {name: options.get(name) for name in ("threads", "objective", "thresholds")}
        return Graph(source, **shared, **reading)
    if reading:
        raise InputError(f"the graph is already read: give {min(reading)} to Graph()")
    return source


def generate(family: str, **options: Any) -> Graph:
    """An instance of a family of `cclp generate`, such as generate("planted", n=100)."""
    graph = Graph.__new__(Graph)
    run(lambda context: graph._make(context, "generate", c_text(family), after=[None]), options)
    return graph
