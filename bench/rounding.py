#!/usr/bin/env python3
"""Times a whole `round` of each rule on each z, by turns with another build of the tool."""

from pathlib import Path

from harness import argument_parser, print_row, run


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("other", type=Path, help="the tool to compare with")
    parser.add_argument("files", type=Path, nargs="+", metavar="GRAPH Z")
    parser.add_argument("--trials", type=int, default=1000000)
    parser.add_argument("--rules", default="cluster,pivot-1.34")
    options = parser.parse_args()
    settings = ["--trials", options.trials, "--threads", options.threads, "--time-limit", 3600]
    print_row(["graph", "rule", "other, s", "this, s", "ratio"], 14)
    for graph, z in zip(options.files[::2], options.files[1::2], strict=True):
        for rule in options.rules.split(","):
            other, own = (
                run(tool, "round", graph, z, "--rule", rule, *settings)["seconds"]
                for tool in (options.other, options.cclp)
            )
            print_row([graph.name, rule, other, own, other / own], 14)


if __name__ == "__main__":
    main()
