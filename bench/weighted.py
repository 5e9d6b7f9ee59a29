#!/usr/bin/env python3
"""Solves the weighted sets, and prints each result beside the best figure of a peer."""

from harness import pace_parser, print_row, read_instances, run

TABLES = {"weighted": ("peers.csv", "peer_cost"), "cplib": ("values.csv", "best_cost")}


def main() -> None:
    options = pace_parser(__doc__, seconds=10).parse_args()
    print_row(["instance", "peer", "cost", "bound", "gap", "seconds", "MB"], 15)
    for folder, (table, column) in TABLES.items():
        for row in read_instances(options.data / folder / table, options.names):
            graph = next((options.data / folder).glob(row["instance"] + ".*"))
            limits = ["--time-limit", options.seconds, "--threads", options.threads]
            result = run(options.cclp, "solve", graph, *limits)
            gap = "optimal" if result["optimal"] else f"{100 * result['gap']:.3f}%"
            figures = [result["cost"], result["lower_bound"], gap, result["seconds"]]
            print_row([row["instance"], row[column], *figures, result["megabytes"]], 15)


if __name__ == "__main__":
    main()
