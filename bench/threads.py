#!/usr/bin/env python3
"""Times a fixed amount of solving on one thread and on several, phase by phase.

A phase's serial share s follows from Amdahl's law: its time falls to s + (1 - s) / threads.
"""

from pathlib import Path

from harness import argument_parser, print_row, run


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    threads = options.threads
    print_row(["graph", "phase", "1 thread", f"{threads} threads", "speed", "serial"])
    for graph in options.graphs:
        limits = ["--max-rounds", options.rounds, "--exact"]
        one, many = (
            run(options.cclp, "solve", graph, *limits, "--threads", t) for t in (1, threads)
        )
        if (one["cost"], one["lower_bound"]) != (many["cost"], many["lower_bound"]):
            raise SystemExit(f"{graph}: the two runs differ")
        times = [result["phase_seconds"] | {"all": result["seconds"]} for result in (one, many)]
        for phase, alone in times[0].items():
            if alone > one["seconds"] / 100:
                together = times[1][phase]
                serial = (together / alone - 1 / threads) / (1 - 1 / threads)
                share = f"{min(max(serial, 0), 1):.0%}"
                print_row([graph.stem, phase, alone, together, alone / together, share])


if __name__ == "__main__":
    main()
