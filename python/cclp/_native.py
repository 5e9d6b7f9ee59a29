"""The prototypes of cclp/cclp.h and cli/tool.h. ctypes releases the GIL around each call."""

import ctypes
from ctypes import c_char_p, c_double, c_int, c_int32, c_int64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

FOLDER = Path(__file__).parent / "native"
library = ctypes.CDLL(str(FOLDER / "libcclp.so"))

NoteCallback = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
ProgressCallback = ctypes.CFUNCTYPE(None, c_void_p, c_double, c_char_p)
ConvertCallback = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_char_p, c_char_p)
RivalCallback = ctypes.CFUNCTYPE(
    c_void_p, c_void_p, c_char_p, c_void_p, c_int64, c_void_p, ctypes.POINTER(c_double)
)


class Rival(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("labels", c_char_p),
        ("command", c_char_p),
        ("call", RivalCallback),
        ("user", c_void_p),
    )


class NativeColumn(ctypes.Structure):
    _fields_ = (
        ("title", c_char_p),
        ("integers", c_void_p),
        ("reals", c_void_p),
        ("text", c_void_p),
        ("starts", c_void_p),
    )


class NativeTable(ctypes.Structure):
    _fields_ = (
        ("layout", c_int),
        ("width", c_int32),
        ("rows", c_int64),
        ("columns", ctypes.POINTER(NativeColumn)),
        ("vertices", c_int32),
        ("names", ctypes.POINTER(NativeColumn)),
        ("comment", c_char_p),
    )


# "RESULT:ARGUMENTS", where p is a pointer, s a string, i an int, w an int32_t and l an int64_t.
_TYPES: dict[str, Any] = {"p": c_void_p, "s": c_char_p, "i": c_int, "w": c_int32, "l": c_int64}
_PROTOTYPES = {
    "version": "s:",
    "context_new": "p:",
    "context_free": ":p",
    "error": "s:p",
    "set_option": "i:pss",
    "describe_option": "i:sppp",
    "on_progress": ":ppp",
    "on_note": ":ppp",
    "on_warning": ":ppp",
    "on_convert": ":ppp",
    "set_table": "i:psp",
    "run_tool": "i:pip",
    "command_takes": "i:ss",
    "on_cancel": ":ppp",
    "graph_read": "i:psp",
    "graph_id_column": "w:pi",
    "graph_write": "i:pps",
    "graph_vertices": "w:p",
    "graph_plus_edges": "l:p",
    "graph_vertex_name": "l:pwpl",
    "graph_names": "p:pp",
    "graph_free": ":p",
    "labels_read": "i:ppsp",
    "labels_write": "i:pppps",
    "solution_read": "i:ppsp",
    "solution_write": "i:ppps",
    "solution_sets": "l:p",
    "solution_set": "p:plpp",
    "solution_from_sets": "i:pplpppp",
    "solution_free": ":p",
    "rule_load": "i:psp",
    "rule_free": ":p",
    "generate": "i:pspp",
    "solve": "i:pppp",
    "profile": "i:ppp",
    "explain": "i:pppwwp",
    "lp": "i:pppp",
    "round": "i:ppppip",
    "baseline": "i:ppsp",
    "compare": "i:ppipip",
    "precluster": "i:ppp",
    "cost": "i:pppp",
    "triangles": "i:ppp",
    "instance_triangles": "i:ppppp",
    "sdp": "i:ppp",
    "prove": "i:ppp",
    "sweep": "i:pppisp",
    "verify": "i:pspp",
    "verify_file": "i:pssp",
    "devices": "i:pp",
    "result_json": "s:p",
    "result_labels": "p:p",
    "result_cluster_id": "s:pw",
    "result_solution": "p:p",
    "result_costs": "p:pip",
    "result_pairs": "p:ppp",
    "result_joined": "p:pi",
    "result_free": ":p",
}
for _name, _prototype in _PROTOTYPES.items():
    _returned, _arguments = _prototype.split(":")
    _function = getattr(library, f"cclp_{_name}")
    _function.restype = _TYPES.get(_returned)
    _function.argtypes = [_TYPES[letter] for letter in _arguments]


def copy_integers(address: int, count: int) -> NDArray[np.int32]:
    return np.array((c_int32 * count).from_address(address), np.int32)


def copy_reals(address: int, count: int) -> NDArray[np.float64]:
    return np.array((c_double * count).from_address(address), np.float64)
