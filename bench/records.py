#!/usr/bin/env python3
"""Follows docs/records.md on Splink's historical records: F1, the review's yield and ids."""

import argparse
import csv
import random
import tempfile
from collections import Counter
from pathlib import Path

from harness import argument_parser, open_text, run

WEIGHTS = ["--threshold", "0.1", "--missing", "-0.02"]


def read_rows(path: Path) -> list[list[str]]:
    with open_text(path) as file:
        return list(csv.reader(file))[1:]


def misplaced(cluster: dict[str, str], truth: dict[str, str]) -> set[str]:
    """The records whose entity is not the most common one of their cluster."""
    majority: dict[str, str] = {}
    for (own, entity), _ in Counter((cluster[u], truth[u]) for u in cluster).most_common():
        majority.setdefault(own, entity)
    return {u for u in cluster if truth[u] != majority[cluster[u]]}


def measure(options: argparse.Namespace, folder: Path) -> None:
    truth_file = options.records / "historical.truth.csv.gz"
    truth = {row[0]: row[1] for row in read_rows(truth_file)}
    scored = read_rows(options.records / "historical.csv.gz")
    pairs = [(u, v, round(1 / (1 + 2 ** -float(weight)), 6)) for u, v, weight in scored]
    late = set(random.Random(1).sample(sorted(truth), len(truth) // 100))
    early = [pair for pair in pairs if pair[0] not in late and pair[1] not in late]
    for name, rows in ("early", early), ("all", pairs):
        with (folder / name).open("w") as file:
            csv.writer(file).writerows([("id_l", "id_r", "match_probability"), *rows])
    common = [*WEIGHTS, "--time-limit", options.seconds, "--output-format", "csv"]
    common += ["--threads", options.threads]
    before, after, review = (folder / f"{name}.csv" for name in ("before", "after", "review"))
    run(options.cclp, "solve", folder / "early", *common, "-o", before)
    more = ["--previous", before, "--truth", truth_file, "--review", review]
    solved = run(options.cclp, "solve", folder / "all", *common, *more, "-o", after)
    old, new = ({row[0]: row[1] for row in read_rows(path)} for path in (before, after))
    wrong, first = misplaced(new, truth), read_rows(review)[: len(new) // 20]
    print(f"f1 {solved['f1']:.3f}, gap {solved['gap']:.4%}, {solved['seconds']:.1f} s")
    print(f"a review of 5% finds {sum(row[0] in wrong for row in first) / len(wrong):.1%}")
    print(f"{sum(new[u] == old[u] for u in old) / len(old):.2%} of records keep their id")


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("records", type=Path)
    parser.add_argument("--seconds", default=10)
    with tempfile.TemporaryDirectory() as folder:
        measure(parser.parse_args(), Path(folder))


if __name__ == "__main__":
    main()
