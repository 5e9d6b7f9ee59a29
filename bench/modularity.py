#!/usr/bin/env python3
"""Maximises the modularity of unweighted edge lists, and prints it beside Leiden's.

igraph's Leiden runs live, if the package is installed (Debian: python3-igraph).
"""

import importlib
import random
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from harness import argument_parser, print_row, run

LEIDEN_RUNS = 10


def leiden(path: Path) -> str:
    """The best modularity of several runs, each until it stops improving."""
    try:
        igraph = importlib.import_module("igraph")
    except ImportError:
        return "-"
    rows = [line.split() for line in path.read_text().splitlines()]
    graph = igraph.Graph.TupleList(row for row in rows if len(row) == 2).simplify()
    random.seed(1)
    runs = (graph.community_leiden("modularity", n_iterations=-1) for _ in range(LEIDEN_RUNS))
    return f"{max(clusters.modularity for clusters in runs):.6f}"


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    limits = ["--time-limit", options.seconds, "--threads", options.threads]
    print_row(["graph", "Leiden", "modularity", "bound", "seconds", "MB"])
    for graph in options.graphs:
        result = run(options.cclp, "solve", graph, "--objective", "modularity", *limits)
        # Apart from this process, whose memory would count towards the next solve's.
        with ProcessPoolExecutor(1) as pool:
            peer = pool.submit(leiden, graph).result()
        bound = "optimal" if result["optimal"] else f"{result['modularity_bound']:.6f}"
        figures = [f"{result['modularity']:.6f}", bound, result["seconds"], result["megabytes"]]
        print_row([graph.stem, peer, *figures])


if __name__ == "__main__":
    main()
