#!/usr/bin/env python3
"""What each method earns: solves each graph with each method off, or with each bound forced.

A cell is the cost and the bound, as differences from the default's, or the seconds if both runs
proved the optimum. A method that had no turn in the default's run is not tried."""

import csv
import shlex
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from harness import argument_parser, run

FORCED = ("stars", "sdp", "pricing")


def describe(result: dict[str, Any], default: dict[str, Any]) -> str:
    if result["optimal"] and default["optimal"]:
        return f"{result['seconds']:.2f}s"
    return "/".join(f"{result[key] - default[key]:+.4g}" for key in ("cost", "lower_bound"))


def gap(result: dict[str, Any]) -> float:
    return float(result["cost"] - result["lower_bound"])


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--jobs", type=int, default=1, help="graphs solved side by side")
    parser.add_argument("--flags", default="", help="more flags for every run")
    parser.add_argument("--methods", help="only these are switched off, as NAME,...")
    parser.add_argument("--forced", action="store_true", help="compare with each --bounds instead")
    options = parser.parse_args()

    def solve(graph: Path, *flags: object) -> dict[str, Any]:
        limits = ("--time-limit", options.seconds, "--threads", options.threads)
        return run(options.cclp, "solve", graph, *limits, *shlex.split(options.flags), *flags)

    def study(graph: Path) -> str:
        with tempfile.NamedTemporaryFile("r", suffix=".csv") as trace:
            default = solve(graph, "--trace", trace.name)
            with open(trace.name, newline="") as stream:
                used = sorted({row["method"] for row in csv.DictReader(stream)})
        if options.forced:
            is_near = gap(default) <= 4
            others = {name: solve(graph, "--bounds", name) for name in FORCED if not is_near}
        else:
            wanted = options.methods.split(",") if options.methods else used
            others = {name: solve(graph, "--without", name) for name in used if name in wanted}
        cells = [f"{name} {describe(other, default)}" for name, other in others.items()]
        if options.forced and any(gap(default) > 2 * gap(other) + 4 for other in others.values()):
            cells.append("CLIFF")
        head = f"cost {default['cost']:.8g} gap {gap(default):.4g} {default['seconds']:.2f}s"
        return " | ".join([graph.name, head, *cells])

    with ThreadPoolExecutor(options.jobs) as pool:
        for row in pool.map(study, options.graphs):
            print(row, flush=True)


if __name__ == "__main__":
    main()
