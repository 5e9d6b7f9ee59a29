#!/usr/bin/env python3
"""Solves the PACE 2021 heuristic instances and prints the results beside the peers'.

igraph's Leiden runs live, if the package is installed (Debian: python3-igraph).
"""

import importlib
import random
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from harness import pace_parser, print_row, read_instances, run


def leiden(path: Path) -> tuple[object, object]:
    """Cost and seconds of CPM at resolution 1/2, which is the same objective."""
    try:
        igraph = importlib.import_module("igraph")
    except ImportError:
        return "-", "-"
    rows = [line.split() for line in path.read_text().splitlines() if line and line[0] != "c"]
    edges = [(int(u) - 1, int(v) - 1) for u, v in rows[1:]]
    graph = igraph.Graph(n=int(rows[0][2]), edges=edges)
    random.seed(1)
    started = time.monotonic()
    clusters = graph.community_leiden("CPM", None, 0.5, n_iterations=10)
    seconds = time.monotonic() - started
    label = clusters.membership
    inside = sum(label[u] == label[v] for u, v in edges)
    pairs = sum(size * (size - 1) // 2 for size in clusters.sizes())
    return len(edges) + pairs - 2 * inside, seconds


def main() -> None:
    options = pace_parser(__doc__, seconds=10).parse_args()
    rows = read_instances(options.data / "heur.csv", options.names)
    print_row(
        ["instance", "best known", "cost", "bound", "gap", "seconds", "MB"]
        + ["KaPoCE 10 s", "publ. bound", "Leiden", "Leiden live", "live s"]
    )
    level = wrong = 0
    for row in rows:
        graph = options.data / "heur" / f"{row['instance']}.gr"
        limits = ["--time-limit", options.seconds, "--threads", options.threads]
        result = run(options.cclp, "solve", graph, *limits)
        # Apart from this process, whose memory would count towards the next solve's.
        with ProcessPoolExecutor(1) as pool:
            peer = pool.submit(leiden, graph).result()
        level += result["cost"] <= int(row["kapoce_10s_cost"])
        wrong += result["lower_bound"] > int(row["best_known"])
        print_row(
            [
                row["instance"],
                row["best_known"],
                result["cost"],
                result["lower_bound"],
                f"{100 * result['gap']:.3f}%",
                result["seconds"],
                result["megabytes"],
                row["kapoce_10s_cost"],
                row["best_published_bound"] or "-",
                row["leiden_cost"],
                *peer,
            ]
        )
    print(f"\nOf {len(rows)} at {options.seconds:g} s on {options.threads} thread(s):")
    print(f"  cost at most KaPoCE's after 10 s: {level}")
    print(f"  bounds above the best known cost: {wrong}")
    raise SystemExit(wrong > 0)


if __name__ == "__main__":
    main()
