#!/usr/bin/env python3
"""Cuts pieces of 100 to 5,000 vertices out of PACE graphs: breadth-first balls and communities.

Small pieces of real graphs are dense and hard in a way that neither the whole graphs nor generated
ones are."""

import random
import tempfile
from collections import defaultdict
from pathlib import Path

from harness import argument_parser, open_text, run

SMALLEST, LARGEST = 100, 5000
Graph = dict[int, list[int]]


def read_pace(path: Path) -> Graph:
    graph: Graph = defaultdict(list)
    with open_text(path) as stream:
        for line in stream:
            if line[0].isdigit():
                u, v = map(int, line.split())
                graph[u].append(v)
                graph[v].append(u)
    return graph


def write_piece(graph: Graph, vertices: list[int], path: Path) -> None:
    number = {u: i + 1 for i, u in enumerate(vertices)}
    edges = [(number[u], number[v]) for u in vertices for v in graph[u] if u < v and v in number]
    lines = [f"p cep {len(vertices)} {len(edges)}", *(f"{u} {v}" for u, v in edges)]
    path.write_text("\n".join(lines) + "\n")


def ball(graph: Graph, centre: int, size: int) -> list[int]:
    reached = {centre: None}
    queue = [centre]
    for u in queue:
        fresh = [v for v in graph[u] if v not in reached][: size - len(queue)]
        reached.update(dict.fromkeys(fresh))
        queue += fresh
    return queue


def communities(cclp: Path, path: Path) -> list[list[int]]:
    members = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        labels = Path(folder) / "labels"
        options = ("--objective", "modularity", "--bounds", "none", "--max-rounds", 1)
        run(cclp, "solve", path, *options, "--time-limit", 60, "-o", labels)
        for line in labels.read_text().splitlines():
            if line[0].isdigit():
                vertex, cluster = line.split()
                members[cluster].append(int(vertex))
    return [group for group in members.values() if SMALLEST <= len(group) <= LARGEST]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("folder", type=Path, help="where the pieces go")
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--each", type=int, default=2, help="balls, and communities, of a graph")
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    for path in options.graphs:
        name = path.name.split(".")[0]
        graph, draw = read_pace(path), random.Random(name)
        groups = communities(options.cclp, path)
        for i, group in enumerate(draw.sample(groups, min(options.each, len(groups)))):
            write_piece(graph, group, options.folder / f"{name}-community{i}-{len(group)}.gr")
        for i in range(options.each):
            size = round(SMALLEST * (LARGEST / SMALLEST) ** draw.random())
            piece = ball(graph, draw.choice(graph[draw.choice(list(graph))]), size)
            if len(piece) >= SMALLEST:
                write_piece(graph, piece, options.folder / f"{name}-ball{i}-{len(piece)}.gr")


if __name__ == "__main__":
    main()
