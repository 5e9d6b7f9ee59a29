#!/usr/bin/env python3
"""Regenerates the numbers of arXiv 2404.17509, and plots the gap of the line graphs."""

import tempfile
from pathlib import Path
from typing import Any

from harness import argument_parser, print_row, run


class Tool:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.graph, self.z = program, folder / "g.gr", folder / "g.z"
        self.other = folder / "other"

    def __call__(self, command: str, *more: object) -> dict[str, Any]:
        return run(self.program, *command.split(), *more)


def ratios(cclp: Tool) -> None:
    print("Ratios: the least for single triangles (sampled), and the SDP's exact verdict")
    for rule, alpha in [
        ("pivot-1.56", 1.56),
        ("pivot-1.485", 1.485),
        ("pivot-1.485-linear", 1.485),
    ]:
        alone = cclp("triangles --rule", rule)["best_alpha"]
        sdp = cclp("sdp --rule", rule, "--alpha", alpha, "--certificate", cclp.other)
        print_row([rule, f"{alone:.6f}", f"{alpha:g}", "proved" if sdp["proved"] else "fails"], 18)


def line_graphs(cclp: Tool, seconds: float) -> dict[str, list[tuple[int, float]]]:
    print("\nLine graphs of K_n, with z = 1/2 on each star")
    print_row(["n", "z", "LP optimum", "rounded", "best found", "bound", "best / z"])
    series: dict[str, list[tuple[int, float]]] = {"best found": [], "proved bound": []}
    for n in (5, 6, 7, 8, 9, 10, 12, 16, 24, 32, 48, 64):
        cclp("generate line-graph --n", n, "-o", cclp.graph, "--solution", cclp.z)
        rounded = cclp("round --rule cluster", cclp.graph, cclp.z)
        lp = cclp("lp", cclp.graph) if n <= 12 else {"converged": False}
        solved = cclp("solve --time-limit", seconds, cclp.graph)
        z, best, bound = rounded["lp_value"], solved["cost"], solved["lower_bound"]
        optimum = lp["lp_value"] if lp["converged"] else ""
        print_row([n, z, optimum, rounded["mean_cost"], best, bound, f"{best / z:.4f}"])
        series["best found"].append((n, best / z))
        if solved["optimal"]:
            series["proved bound"].append((n, bound / z))
    return series


def stars(cclp: Tool) -> None:
    print("\nStars")
    print_row(["leaves", "optimum", "SDP", "triangle LP", "its gap"])
    for leaves in (2, 3, 4, 9, 25, 100, 1000):
        cclp("generate star --n", leaves, "-o", cclp.graph)
        optimum = cclp("solve --exact", cclp.graph)["cost"]
        sdp = cclp("baseline standard-sdp", cclp.graph)["sdp_value"] if leaves < 64 else ""
        lp = cclp("baseline triangle-lp", cclp.graph)["lp_value"]
        print_row([leaves, optimum, sdp, lp, f"{optimum / lp:.4f}"])


def hardness(cclp: Tool, seconds: float) -> None:
    print("\nHypergraphs: cost for each +edge. The limits are at most 23/30 (YES) and 24/30 (NO).")
    print_row(["n = degree", "planted", "YES, found", "NO, found"])
    for n in (50, 100, 150):
        size = f"--n {n} --degree {n} -o"
        cclp(f"generate hypergraph-yes {size}", cclp.graph, "--clustering", cclp.other)
        yes = cclp("solve --time-limit", seconds, "--initial", cclp.other, cclp.graph)
        cclp(f"generate hypergraph-no {size}", cclp.graph)
        no = cclp("solve --time-limit", seconds, cclp.graph)
        costs = [(yes, "initial_cost"), (yes, "cost"), (no, "cost")]
        print_row([n, *(f"{found[key] / found['plus_edges']:.4f}" for found, key in costs)])


def plot(series: dict[str, list[tuple[int, float]]]) -> str:
    def place(n: float, ratio: float) -> tuple[int, int]:
        return round(60 + 8 * n), round(330 - 800 * (ratio - 1))

    def text(x: int, y: int, words: object, anchor: str = "middle") -> str:
        return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>'

    limit = place(0, 4 / 3)[1]
    line = " ".join("{},{}".format(*place(*point)) for point in series["best found"])
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="620" height="380" '
        'font-family="sans-serif" font-size="12"><rect width="620" height="380" fill="white"/>',
        text(320, 22, "Line graph of K_n: best cost found / LP value (filled: proved optimal)"),
        '<path d="M60 40V340H590" fill="none" stroke="black"/>',
        f'<path d="M60 {limit}H590" stroke="#d6402b" stroke-dasharray="5"/>',
        f'<polyline points="{line}" fill="none" stroke="#2166ac"/>',
        text(54, limit + 4, "4/3", "end") + text(320, 374, "n"),
        *(text(place(n, 1)[0], 356, n) for n in range(0, 65, 8)),
        *(text(54, place(0, ratio)[1] + 4, ratio, "end") for ratio in (1.0, 1.1, 1.2, 1.3)),
    ]
    for name, fill in (("best found", "white"), ("proved bound", "#2166ac")):
        for x, y in (place(*point) for point in series[name]):
            parts.append(f'<circle cx="{x}" cy="{y}" r="3" fill="{fill}" stroke="#2166ac"/>')
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=4, help="for each solve")
    parser.add_argument("--plot", type=Path, default=Path("gap.svg"))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        cclp = Tool(arguments.cclp, Path(folder))
        ratios(cclp)
        arguments.plot.write_text(plot(line_graphs(cclp, arguments.seconds)))
        stars(cclp)
        hardness(cclp, arguments.seconds)


if __name__ == "__main__":
    main()
