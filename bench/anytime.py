#!/usr/bin/env python3
"""Plots cclp's objective against time, beside the specialists, with reading left out on both sides.

It needs the package cclp, and from PyPI bioimage-cpp, chszlablib, igraph, networkit and matplotlib.
A MULTICUT file is given to the solvers of multicut, and a PACE file to those of communities, under
both objectives. cclp scores every clustering. Each peer runs on one thread, three times."""

import argparse
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import bioimage_cpp.graph as bioimage
import cclp
import chszlablib
import igraph
import networkit
import numpy as np
import scipy.sparse
from harness import open_text, print_row
from matplotlib import pyplot
from numpy.typing import NDArray

Peers = dict[str, Callable[[], Any]]
RUNS = 3


def read_edges(path: Path) -> tuple[NDArray[np.int64], NDArray[np.float64] | None]:
    with open_text(path) as stream:
        rows = np.loadtxt(line for line in stream if line[0].isdigit())
    weights = rows[:, 2] if rows.shape[1] > 2 else None
    return rows[:, :2].astype(np.int64) - (weights is None), weights


def multicut_peers(ends: NDArray[np.int64], weights: NDArray[np.float64], memetic: float) -> Peers:
    n = int(ends.max()) + 1
    graph, multicut = (
        bioimage.UndirectedGraph.from_edges(n, ends.astype(np.uint64)),
        bioimage.multicut,
    )

    def chain(*solvers: Any) -> Any:
        objective = multicut.MulticutObjective(graph, weights)
        return multicut.ChainedMulticutSolvers(list(solvers)).optimize(objective)

    peers: Peers = {"contraction": lambda: chain(multicut.GreedyAdditiveMulticut())}
    if np.any(weights != weights.round()):
        solvers = multicut.GreedyAdditiveMulticut(), multicut.KernighanLinMulticut()
        return peers | ({"Kernighan-Lin": lambda: chain(*solvers)} if n < 50000 else {})
    half = scipy.sparse.coo_array((weights.astype(np.int64), ends.T), shape=(n, n))
    rows = (half + half.T).tocsr()
    signed = chszlablib.Graph.from_csr(rows.indptr, rows.indices, edge_weights=rows.data)
    scc = chszlablib.Decomposition
    peers["SCC"] = lambda: scc.correlation_clustering(signed).assignment
    if memetic:
        peers["memetic SCC"] = lambda: (
            scc.evolutionary_correlation_clustering(signed, time_limit=memetic).assignment
        )
    return peers


def community_peers(ends: NDArray[np.int64], objective: str) -> Peers:
    graph = igraph.Graph(edges=ends.tolist())
    if objective != "modularity":  # the constant Potts model at 1/2 is the same objective
        return {"Leiden": lambda: graph.community_leiden("CPM", resolution=0.5).membership}
    networkit.setNumberOfThreads(1)
    other = networkit.Graph(graph.vcount())
    other.addEdges((ends[:, 0].copy(), ends[:, 1].copy()))
    return {
        "Leiden": lambda: graph.community_leiden("modularity").membership,
        "Louvain": lambda: networkit.community.PLM(other, True).run().getPartition().getVector(),
    }


def study(axes: Any, name: str, graph: cclp.Graph, peers: Peers, options: dict[str, Any]) -> None:
    def solve(seconds: float) -> tuple[float, float]:
        result = cclp.solve(graph, time_limit=seconds, **options)
        return result.seconds, result.cost

    times = []
    for peer, run in peers.items():
        runs = []
        for _ in range(1 if peer.startswith("memetic") else RUNS):
            start = time.perf_counter()
            found = run()
            seconds = time.perf_counter() - start
            labels = np.unique(found, return_inverse=True)[1]
            runs.append((seconds, cclp.cost(graph, labels, objective=options["objective"]).cost))
        seconds, cost = map(median, zip(*runs, strict=True))
        axes.plot(seconds, cost, "o", label=peer)
        times.append(seconds)
        ours = [
            f"{figure:.7g}" for limit in (seconds, seconds / 2) for figure in solve(limit)[::-1]
        ]
        print_row([name, peer, seconds, f"{cost:.7g}", *(text[:9] for text in ours)], 13)
    limits = np.geomspace(min(times) / 8, 2 * max(times), 6)
    axes.plot(*zip(*map(solve, limits), strict=True), ".-", color="black", label="cclp")
    axes.set(title=name, xscale="log", xlabel="seconds", ylabel="cost")
    axes.legend()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--memetic", type=float, default=0, help="seconds for SCC's memetic form")
    parser.add_argument("--plot", type=Path, default=Path("anytime.png"))
    options = parser.parse_args()
    studies = []
    for path in options.graphs:
        name, (ends, weights) = path.name.split(".")[0], read_edges(path)
        if weights is not None:
            studies.append(
                (name, path, multicut_peers(ends, weights, options.memetic), "disagreements")
            )
        for objective in ("disagreements", "modularity") if weights is None else ():
            studies.append(
                (f"{name} {objective[:3]}", path, community_peers(ends, objective), objective)
            )
    figure, panels = pyplot.subplots(len(studies), squeeze=False, figsize=(6, 3 * len(studies)))
    print_row(
        ["graph", "peer", "its seconds", "its cost", "cclp then", "seconds", "at half", "seconds"],
        13,
    )
    for (axes,), (name, path, peers, objective) in zip(panels, studies, strict=True):
        study(
            axes,
            name,
            cclp.Graph(path),
            peers,
            {"objective": objective, "threads": options.threads},
        )
    figure.tight_layout()
    figure.savefig(options.plot)


if __name__ == "__main__":
    main()
