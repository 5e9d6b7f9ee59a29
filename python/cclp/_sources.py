"""Tells what kind of graph an object is, and makes it an input of the library."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._columns import Column, Layout, Table, name_as_text
from ._edges import Options, as_array, from_igraph, from_networkx, from_rows, is_pairs_and_values
from ._frames import from_columns, is_frame, is_matrix_frame, matrix_from_frame, named_columns
from ._matrices import from_matrix, is_matrix
from ._native import library
from .errors import InputError


def is_file(source: Any) -> bool:
    return isinstance(source, str | os.PathLike) or hasattr(source, "read")


def take_reading_options(options: Options) -> Options:
    def is_for_reading(name: str) -> bool:
        return name == "weight" or library.cclp_command_takes(None, name.replace("_", "-").encode())

    return {name: options.pop(name) for name in [*options] if is_for_reading(name)}


def _as_rows(source: Any) -> Any:
    """A mapping from pairs to values, or rows that NumPy would not look into."""
    if isinstance(source, Mapping):
        if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in source):
            return source
        return [(*pair, value) for pair, value in source.items()]
    is_array_like = isinstance(source, Sequence) or hasattr(source, "__array__")
    return [*source] if isinstance(source, Iterable) and not is_array_like else source


def _from_object(source: Any, options: Options) -> Table:
    if hasattr(source, "iloc") and not is_frame(source):  # a Series: of pairs, or by pairs
        source = source.to_frame(source.name or "value") if source.index.nlevels > 1 else [*source]
    if is_matrix_frame(source, options):
        return matrix_from_frame(source, options)
    if (columns := named_columns(source, options)) is not None:
        return from_columns(columns, options)
    if hasattr(source, "get_edgelist") or hasattr(source, "adjacency"):
        return (from_igraph if hasattr(source, "get_edgelist") else from_networkx)(source, options)
    if hasattr(source, "tocoo"):
        return from_matrix(source, options)
    rows = _as_rows(source)
    if is_pairs_and_values(rows):
        return from_rows(rows, options)
    array = as_array(rows)
    if is_matrix(array):
        return from_matrix(array, options)
    return from_rows(array if array.ndim else rows, options)


def _spell(names: Sequence[Hashable], options: Options) -> list[str] | None:
    """Files and reports need distinct texts, and keep the numbers if there are none."""
    spellings: list[Callable[[Any], str]] = [name_as_text, repr]
    for spell in spellings:
        texts = [*map(spell, names)]
        if len(set(texts)) == len(texts):
            if all(map(str.strip, texts)) and not {*"\0\r\n"} & {*"".join(texts)}:
                return texts
        elif spell is name_as_text and not options.get("exact_names"):
            first: dict[str, Hashable] = {}
            for text, name in zip(texts, names, strict=True):
                if (twin := first.setdefault(text, name)) != name:
                    raise InputError(
                        f"{twin!r} and {name!r} look like two spellings of one name; write them "
                        "alike, or give exact_names=True if they are two vertices"
                    )
    return None


def as_input(source: Any, options: Options) -> Any:
    """A file as it is, and anything else as a Table."""
    if options.get("weight") is not None:
        options["values"] = options["weight"]
    options.pop("weight", None)
    table = (
        source if is_file(source) or isinstance(source, Table) else _from_object(source, options)
    )
    more: Any = options.get("vertices")
    if more is not None and not isinstance(more, Iterable | os.PathLike):
        raise InputError("vertices is a list of names, or a file")
    listed = list(more) if isinstance(more, Iterable) and not is_file(more) else None
    if isinstance(table, Table) and table.layout == Layout.PAIRS and listed is not None:
        table.names = list(dict.fromkeys(list(table.names) + listed))
        del options["vertices"]
    elif listed is not None:
        options["vertices"] = Table(Layout.ROWS, [Column(listed, "vertex")])
    if isinstance(table, Table) and table.layout in (Layout.PAIRS, Layout.MATRIX):
        names = table.names
        table.name_vertices(names, None if isinstance(names, range) else _spell(names, options))
    return table
