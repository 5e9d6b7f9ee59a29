"""Correlation clustering by the cluster LP, with proved bounds.

>>> result = cclp.solve([(0, 1), (1, 2), (0, 2), (2, 3)])
>>> result.cost, result.optimal
(1, True)

Keyword options are the command line's flags, with underscores: `time_limit=10`.
"""

from typing import Any

from ._native import library
from .analysis import prove, sdp, sweep, triangles, verify
from .clustering import (
    baseline,
    cost,
    devices,
    explain,
    lp,
    precluster,
    profile,
    round,
    solve,
)
from .comparison import compare
from .errors import (
    DeviceError,
    Error,
    InputError,
    InputWarning,
    Interrupted,
    ResourceError,
    SolverError,
)
from .graph import Graph, generate
from .result import Clustering, LpResult, Result, RoundResult, SolveResult
from .solution import Solution

__version__: str = library.cclp_version().decode()


def __getattr__(name: str) -> Any:
    """The estimator is loaded on first use, so that scikit-learn stays optional."""
    if name != "CorrelationClustering":
        raise AttributeError(f"module 'cclp' has no attribute {name!r}")
    try:
        from .estimator import CorrelationClustering
    except ImportError as error:
        raise ImportError("cclp.CorrelationClustering needs scikit-learn 1.6 or later") from error
    return CorrelationClustering


__all__ = [
    "Clustering",
    "DeviceError",
    "Error",
    "Graph",
    "InputError",
    "InputWarning",
    "Interrupted",
    "LpResult",
    "ResourceError",
    "Result",
    "RoundResult",
    "Solution",
    "SolveResult",
    "SolverError",
    "baseline",
    "compare",
    "cost",
    "devices",
    "explain",
    "generate",
    "lp",
    "precluster",
    "profile",
    "prove",
    "round",
    "sdp",
    "solve",
    "sweep",
    "triangles",
    "verify",
]
