#!/usr/bin/env python3
"""Runs `lp` on each graph: until z is priced out, and then with its bounds to a time limit."""

import shlex
from pathlib import Path

from harness import argument_parser, print_row, run


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--flags", default="", help="more flags for every run")
    options = parser.parse_args()
    flags = ["--threads", options.threads, *shlex.split(options.flags)]
    print_row(["graph", "priced out", "value", "value later", "bound", "fractional", "MB"], 14)
    for graph in options.graphs:
        alone = run(options.cclp, "lp", graph, "--bounds", "none", *flags)
        later = run(options.cclp, "lp", graph, "--time-limit", options.seconds, *flags)
        print_row(
            [
                graph.name,
                alone["seconds"] if alone["priced_out"] else "no",
                alone["lp_value"],
                later["lp_value"],
                later["dual_value"],
                later["fractional_vertices"],
                later["megabytes"],
            ],
            14,
        )


if __name__ == "__main__":
    main()
