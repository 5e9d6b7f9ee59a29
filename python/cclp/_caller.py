"""Settings of the calling thread, which the thread that runs a job must take over."""

import ctypes
import os

from ._native import library

DRIVER = "libcuda.so.1"


def callers_threads() -> int:
    """OpenMP's limit, which threadpoolctl sets."""
    return int(library.omp_get_max_threads())


def callers_gpu() -> int | None:
    """The GPU that PyTorch, CuPy or the like has made current, if any. Loads no driver."""
    try:
        driver = ctypes.CDLL(DRIVER, mode=os.RTLD_NOLOAD | os.RTLD_LAZY)
    except OSError:
        return None
    ordinal = ctypes.c_int()
    return ordinal.value if driver.cuCtxGetDevice(ctypes.byref(ordinal)) == 0 else None
