"""One exception for each status of the C library."""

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
