#!/usr/bin/env python3
"""Solves the PACE 2021 exact instances and prints the results beside KaPoCE's."""

from harness import pace_parser, print_row, read_instances, run


def main() -> None:
    options = pace_parser(__doc__, seconds=10).parse_args()
    rows = read_instances(options.data / "exact.csv", options.names)
    print_row(
        ["instance", "vertices", "best known", "cost", "bound", "proved", "seconds"]
        + ["KaPoCE root", "published s", "local s"]
    )
    matched = proved = newly_proved = wrong = 0
    for row in rows:
        graph = options.data / "exact" / f"{row['instance']}.gr"
        limits = ["--time-limit", options.seconds, "--threads", options.threads]
        result = run(options.cclp, "solve", graph, *limits)
        best, known = int(row["best_known"]), row["known_optimal"] == "1"
        matched += result["cost"] <= best
        proved += result["optimal"]
        newly_proved += result["optimal"] and not known
        wrong += result["lower_bound"] > best or (known and result["cost"] < best)
        print_row(
            [
                row["instance"],
                row["n"],
                f"{best}{'' if known else '?'}",
                result["cost"],
                result["lower_bound"],
                "yes" if result["optimal"] else "no",
                result["seconds"],
                row["kapoce_root_bound"],
                row["kapoce_published_seconds"] or "-",
                row["kapoce_local_seconds"] or "-",
            ]
        )
    print(f"\nOf {len(rows)} at {options.seconds:g} s on {options.threads} thread(s):")
    print(f"  best known cost reached: {matched}")
    print(f"  proved optimal: {proved}, of which {newly_proved} had no known optimum (marked ?)")
    print(f"  in conflict with the published values: {wrong}")
    raise SystemExit(wrong > 0)


if __name__ == "__main__":
    main()
