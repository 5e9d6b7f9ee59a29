"""Graphs held by the C library."""

import ctypes
import weakref
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _edges, _frames, _matrices
from ._binary_tables import is_binary_table, read_table
from ._columns import Layout, Table, name_as_text
from ._context import Context, PathLike, c_text, c_texts, check_options, run
from ._labels import as_records, labels_in_order
from ._native import library
from ._sources import as_input, take_reading_options
from .errors import InputError

# A Graph, a path, an array, a DataFrame, or a graph of SciPy, NetworkX or igraph.
# Those have no common type.
GraphLike: TypeAlias = Any
# A labels file, a label for each vertex in order, a mapping or a Series by name, or groups.
LabelsLike: TypeAlias = PathLike | Sequence[Any] | NDArray[Any] | Mapping[Any, Hashable]


def _number_or_text(text: str) -> Hashable:
    for kind in int, float:
        with suppress(ValueError):
            return kind(text)
    return text


class Graph:
    """An instance. Every call takes what this does, so make one only to use it more than once.

    `weight` names the column or the edge attribute that holds the values, and `weighted=False` asks
    for their signs alone.
    """

    _warnings: Sequence[str] = ()
    # How the library's texts turn back into a table's own ids.
    _objects: Mapping[str, Hashable] = {}
    _has_numbers = _has_sides = False

    def __init__(self, source: GraphLike, *, weight: str | None = None, **options: Any) -> None:
        options["weight"] = weight
        check_options("convert", options, "objective thresholds")
        if is_binary_table(source):
            name, source = (
                str(source),
                read_table(Path(source), Layout.SORTED, options.get("sheet")),
            )
        else:
            name = "the graph"
        table = as_input(source, options)

        def job(context: Context) -> None:
            self._make(context, "graph_read", context.input(table, name))
            self._warnings = context.warnings

        run(job, options)
        if isinstance(table, Table) and table.layout != Layout.SHEET:
            self._take_names(table, options)

    def _take_names(self, table: Table, options: Mapping[str, Any]) -> None:
        if table.layout != Layout.SORTED and options.get("vertices") is None:
            self.names = table.names
            return
        places = [library.cclp_graph_id_column(self._handle, end) for end in (0, 1)]
        ids = [table.columns[at] for at in places if 0 <= at < len(table.columns)]
        more = getattr(options.get("vertices"), "columns", [])
        self._objects = {
            text: own for column in [*ids, *more] for text, own in column.objects.items()
        }
        self._has_numbers = bool(ids) and not any(column.native.starts for column in ids)
        self._has_sides = bool(options.get("two_tables"))

    def _own_name(self, text: str) -> Hashable:
        side, _, bare = text.partition(":") if self._has_sides else ("", "", text)
        name = _number_or_text(bare) if self._has_numbers else self._objects.get(bare, bare)
        return (side, name) if side in ("left", "right") else name if not side else text

    @staticmethod
    def from_edges(rows: Any, *, vertices: int | None = None, **options: Any) -> "Graph":
        """Rows (u, v) or (u, v, value) of names, or of numbers from 0 to `vertices` - 1."""
        options.setdefault("values", options.pop("weight", None))
        if vertices is None and (columns := _frames.named_columns(rows, options)) is not None:
            return Graph(_frames.from_columns(columns, options), **{"format": "edges", **options})
        return Graph(_edges.from_rows(rows, options, vertices), **options)

    @staticmethod
    def from_matrix(matrix: Any, **options: Any) -> "Graph":
        """A square matrix, dense or sparse."""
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

    @property
    def vertices(self) -> int:
        return int(library.cclp_graph_vertices(self._handle))

    @property
    def plus_edges(self) -> int:
        return int(library.cclp_graph_plus_edges(self._handle))

    @cached_property
    def names(self) -> Sequence[Hashable]:
        """The vertices, in the order of every array: a file's names, or the source's own nodes."""
        texts: Sequence[str] = self._texts()
        with suppress(ValueError):
            if self._has_numbers:
                return [int(text) for text in texts]
        is_plain = not (self._objects or self._has_numbers or self._has_sides)
        if is_plain:
            return texts
        return [self._own_name(text) for text in texts]

    def _texts(self) -> list[str]:
        """The names as the library holds them."""
        place, first = ctypes.c_void_p(), ctypes.create_string_buffer(b"0")
        text = library.cclp_graph_names(self._handle, ctypes.byref(place))
        if not text or not place.value:
            library.cclp_graph_vertex_name(self._handle, 0, first, len(first))
            return [*map(str, range(int(first.value), int(first.value) + self.vertices))]
        ends = [0, *(ctypes.c_size_t * self.vertices).from_address(place.value)]
        joined = ctypes.string_at(text, ends[-1])
        return [joined[start:end].decode() for start, end in pairwise(ends)]

    def write(self, path: PathLike, **options: Any) -> None:
        """Writes the format that the extension or the option `to` names."""
        check_options("convert", options)
        run(lambda context: context.call("graph_write", self._handle, c_text(path)), options)

    def write_labels(self, labels: LabelsLike, path: PathLike, **options: Any) -> None:
        self._write_labels(labels, None, path, options)

    def _write_labels(
        self, labels: LabelsLike, ids: list[str] | None, path: PathLike, options: dict[str, Any]
    ) -> None:
        def job(context: Context) -> None:
            numbers = self._labels(context, labels)
            texts = ids and c_texts(ids)
            context.call("labels_write", self._handle, numbers.ctypes, texts, c_text(path))

        run(job, options)

    def _vertex(self, name: Hashable) -> int:
        for spelt in name, name_as_text(name):  # a file's names are text
            with suppress(ValueError):
                return self.names.index(spelt)
        raise InputError(f"the graph has no vertex {name!r}")

    def _labels(self, context: Context, labels: LabelsLike) -> NDArray[np.int32]:
        numbers = labels_in_order(labels, self)
        if numbers is None:
            numbers, records = np.zeros(self.vertices, np.int32), as_records(labels, self, False)
            context.call(
                "labels_read", self._handle, context.input(records, "labels"), numbers.ctypes
            )
        return numbers

    def __reduce__(self) -> Any:
        raise TypeError("a Graph cannot be copied or pickled: pass its path or its edges")

    def __repr__(self) -> str:
        return f"Graph(vertices={self.vertices}, plus_edges={self.plus_edges})"


def as_graph(source: GraphLike, options: dict[str, Any]) -> Graph:
    """Takes the options for reading out of `options`."""
    reading = take_reading_options(options)
    if not isinstance(source, Graph):
        shared = {name: options.get(name) for name in ("threads", "thresholds", "sheet")}
        options["encoding"] = reading.get("encoding")  # which the other files may have too
        return Graph(source, **shared, **reading)
    if reading:
        raise InputError(f"the graph is already read: give {min(reading)} to Graph()")
    return source


def generate(family: str, **options: Any) -> Graph:
    """An instance of a family of `cclp generate`, such as generate("planted", n=100)."""
    check_options("generate", options)
    graph = Graph.__new__(Graph)
    run(lambda context: graph._make(context, "generate", c_text(family), after=[None]), options)
    return graph
