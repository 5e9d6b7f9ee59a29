"""One exception for each status of the C library."""

import os
import sys
import warnings
from types import FrameType
from typing import Any


class Error(Exception):
    """Any failure of the library. If `solve` fails once it has a clustering, `result` holds it."""

    result: Any = None


class InputError(Error, ValueError):
    """A bad file, option or argument."""


class ResourceError(Error):
    """Out of memory or disk, or a missing helper program."""


class DeviceError(Error):
    """The GPU is absent or has failed."""


class SolverError(Error):
    """A numerical solver has failed."""


class InputWarning(UserWarning):
    """The input was read, but perhaps not as meant."""


def warn(message: str) -> None:
    """Gives an InputWarning at the caller's own line, however deep in the package this is."""
    level, package = 1, os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a call. `result` is its best answer so far, or None."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


BY_STATUS: dict[int, type[Error]] = {
    1: InputError,
    2: ResourceError,
    3: DeviceError,
    4: SolverError,
}
