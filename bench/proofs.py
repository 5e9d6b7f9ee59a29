#!/usr/bin/env python3
"""Solves graphs with a certificate, then verifies it, and prints both times."""

import tempfile
from pathlib import Path

from harness import argument_parser, print_row, run


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=600)
    options = parser.parse_args()
    threads = ["--threads", options.threads]
    print_row(["graph", "cost", "bound", "solve s", "verify s", "ratio", "proof MB"])
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder) / "proof.json"
        for graph in options.graphs:
            limit = ["--time-limit", options.seconds]
            solved = run(options.cclp, "solve", graph, "--certificate", proof, *limit, *threads)
            checked = run(options.cclp, "verify", proof, graph, *threads)
            times = [solved["seconds"], checked["seconds"], checked["seconds"] / solved["seconds"]]
            print_row(
                [
                    graph.stem,
                    checked["cost"],
                    checked["lower_bound"],
                    *times,
                    proof.stat().st_size / 1e6,
                ]
            )


if __name__ == "__main__":
    main()
