"""Runs calls of the C library, with their options, errors, notes and Ctrl-C."""

import ctypes
import logging
import os
import re
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ._binary_tables import check_writer, is_binary_table, read_table, rewrite
from ._caller import callers_gpu, callers_threads
from ._columns import Layout, Table
from ._native import ConvertCallback, NoteCallback, ProgressCallback, library
from .errors import BY_STATUS, InputError, Interrupted, ResourceError, warn

PathLike: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[float, str], object]
Answer = TypeVar("Answer")

NO_TIME_LIMIT = 1e9
INPUT_OPTIONS = ("sources", "truth", "previous", "vertices")
_OPPOSITES = {"signs": "weighted", "similarities": "distances", "one-table": "two_tables"}
_log = logging.getLogger("cclp")


def c_text(text: PathLike) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r} holds a null character")
    return encoded


def c_texts(texts: Sequence[PathLike]) -> "ctypes.Array[ctypes.c_char_p]":
    """They are encoded all at once, since there may be millions."""
    joined = np.frombuffer(
        os.fsencode("\0".join([os.fspath(text) for text in texts] + [""])), np.uint8
    )
    ends = np.flatnonzero(joined == 0)
    if len(ends) > len(texts):
        raise InputError("a name holds a null character")
    starts = np.concatenate([[0], ends + 1]).astype(np.uintp) + np.uintp(joined.ctypes.data)
    array = (ctypes.c_char_p * len(texts)).from_buffer(starts.data)
    array.joined = joined  # type: ignore[attr-defined]  # it must live as long
    return array


def option_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, Mapping):
        return ",".join(f"{name}={option_text(own)}" for name, own in value.items())
    if isinstance(value, list | tuple | range | np.ndarray):
        return ",".join(map(option_text, value))
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def _as_argument(flag: "re.Match[str]") -> str:
    name, after = flag[1], flag[2] or ""
    placeholder, unused = ctypes.c_char_p(), ctypes.byref(ctypes.c_char_p())
    if not library.cclp_describe_option(name.encode(), ctypes.byref(placeholder), unused, unused):
        return flag[0]
    if name in _OPPOSITES:
        return f"{_OPPOSITES[name]}=False{after}"
    keyword = "weight" if name == "values" else name.replace("-", "_")
    if placeholder.value is None:
        return f"{keyword}=True{after}"
    word = after.strip()
    if re.fullmatch(r"[-\d.]+|[A-Z]+", word):
        return f"{keyword}={word}"
    is_value = (
        word in [*placeholder.value.decode().split("|"), "all"]
        or "," in word
        or name in ("values", "encoding")
    )
    return f"{keyword}={word!r}" if word and is_value else f"{keyword}={after}"


def in_python_terms(message: bytes) -> str:
    """The library's advice names flags, which are keyword arguments here."""
    flag = r"(?<![\w'/-])--([a-z][a-z-]*)( [\w-]+(?:[.,]\w+)*)?"
    return re.sub(flag, _as_argument, message.decode(errors="replace"))


def check_options(command: str, options: Mapping[str, Any], more: str = "") -> None:
    """A call takes the options of its command, and any that are in `more`."""
    for name, value in options.items():
        flag = c_text("values" if name == "weight" else name.replace("_", "-"))
        is_idle = not library.cclp_command_takes(command.encode(), flag)
        if value is not None and is_idle and name not in f"progress sheet {more}".split():
            raise InputError(f"{name}= is no option of this call, and can have no effect")


class Context(ExitStack):
    """A C context and what was made with it, for the length of one call."""

    def __init__(self) -> None:
        super().__init__()
        self.handle = library.cclp_context_new()
        if not self.handle:
            raise ResourceError("out of memory")
        self.callback(library.cclp_context_free, self.handle)
        self.warnings: list[str] = []
        self.sheet: str | None = None
        self._tables: list[Table] = []
        self._message = ctypes.create_string_buffer(500)
        self.failure: BaseException | None = None
        self.cancelled = ctypes.c_int(0)
        self._on_note = NoteCallback(lambda _, text: _log.info("%s", in_python_terms(text)))
        self._on_warning = NoteCallback(lambda _, text: self.warnings.append(in_python_terms(text)))
        self._on_convert = ConvertCallback(self._convert)
        library.cclp_on_note(self.handle, self._on_note, None)
        library.cclp_on_warning(self.handle, self._on_warning, None)
        library.cclp_on_convert(self.handle, self._on_convert, None)
        library.cclp_on_cancel(self.handle, library.cclp_flag_is_set, ctypes.byref(self.cancelled))

    def _convert(self, _: int | None, path: bytes, name: bytes) -> int | None:
        try:
            rewrite(os.fsdecode(path), Path(os.fsdecode(name)))
        except BaseException as failure:  # it cannot pass through C
            self._message.value = str(failure).encode(errors="replace")[:490]
            return ctypes.addressof(self._message)
        return None

    def input(self, source: Any, name: str, layout: Layout = Layout.ROWS) -> bytes:
        """The path by which the library reads a file, a file object or a Table."""
        if hasattr(source, "read"):  # its name may have an extension that tells the format
            folder, content = self.enter_context(TemporaryDirectory(prefix="cclp")), source.read()
            source = Path(folder, Path(str(getattr(source, "name", "file"))).name)
            source.write_bytes(content.encode() if isinstance(content, str) else content)
        if is_binary_table(source):
            source, name = read_table(Path(source), layout, self.sheet), os.fspath(source)
        if not isinstance(source, Table):
            return c_text(source)
        self._tables.append(source)
        self.call("set_table", c_text(name), ctypes.byref(source.native))
        return c_text(name)

    def set_option(self, name: str, value: Any) -> None:
        if name == "progress":
            self.report_to(value)
        elif name in INPUT_OPTIONS:
            self.call("set_option", c_text(name), self.input(value, name))
        elif name != "sheet":
            if is_binary_table(value):
                check_writer(Path(value))
            self.call("set_option", c_text(name.replace("_", "-")), c_text(option_text(value)))

    def report_to(self, progress: Progress) -> None:
        def forward(_: int | None, seconds: float, status: bytes) -> None:
            try:
                progress(seconds, status.decode(errors="replace"))
            except BaseException as failure:  # it cannot pass through C
                self.failure = failure
                self.cancelled.value = 1

        self._on_progress = ProgressCallback(forward)
        library.cclp_on_progress(self.handle, self._on_progress, None)

    def call(self, name: str, *arguments: object) -> None:
        status = getattr(library, f"cclp_{name}")(self.handle, *arguments)
        if self.failure:
            raise self.failure
        if status:
            raise BY_STATUS[status](in_python_terms(library.cclp_error(self.handle)))

    def make(self, kind: str, name: str, *arguments: object) -> ctypes.c_void_p:
        """Calls a function whose last argument receives a new object, which ends with the call."""
        made = ctypes.c_void_p()
        self.callback(getattr(library, f"cclp_{kind}_free"), made)
        self.call(name, *arguments, ctypes.byref(made))
        return made

    def rule(self, rule: PathLike) -> ctypes.c_void_p:
        return self.make("rule", "rule_load", c_text(rule))


_worker = ThreadPoolExecutor(1, "cclp")


def _replace_worker() -> None:
    global _worker
    _worker = ThreadPoolExecutor(1, "cclp")


os.register_at_fork(after_in_child=_replace_worker)


def _run_interruptibly(task: Callable[[], Answer], context: Context) -> Answer:
    """Python handles signals on the main thread alone, so that must not be the one in C."""
    if threading.current_thread() is not threading.main_thread():
        return task()
    threads = callers_threads()

    def with_callers_threads() -> Answer:
        library.omp_set_num_threads(threads)
        return task()

    try:
        future = _worker.submit(with_callers_threads)
    except RuntimeError:  # the interpreter is exiting, and starts no more threads
        return task()
    try:
        # The signal may reach another thread, and then does not end the wait.
        while not wait([future], timeout=0.05).done:
            pass
    except BaseException as cause:
        context.cancelled.value = 1
        if isinstance(cause, KeyboardInterrupt):
            raise Interrupted(None if future.exception() else future.result()) from None
        raise
    return future.result()


def run(job: Callable[[Context], Answer], options: Mapping[str, Any]) -> Answer:
    context = Context()
    if options.get("device") in (None, -1):
        options = {**options, "device": callers_gpu()}

    def task() -> Answer:
        with context:
            context.sheet = options.get("sheet")
            for name, value in options.items():
                if value is not None:
                    context.set_option(name, value)
            return job(context)

    answer = _run_interruptibly(task, context)
    for warning in context.warnings:
        warn(warning)
    return answer
