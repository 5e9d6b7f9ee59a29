"""What the benchmark scripts share: running the tool and printing tables."""

import argparse
import csv
import gzip
import json
import os
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

ROOT = Path(__file__).resolve().parent.parent


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--cclp", type=Path, default=ROOT / "build" / "cclp")
    parser.add_argument("--threads", type=int, default=2)
    return parser


def pace_parser(description: str | None, seconds: float) -> argparse.ArgumentParser:
    parser = argument_parser(description)
    parser.add_argument("data", type=Path, help="the folder described in docs/benchmarks.md")
    parser.add_argument("names", nargs="*", help="only the instances whose names end so")
    parser.add_argument("--seconds", type=float, default=seconds)
    return parser


def open_text(path: Path) -> IO[str]:
    return gzip.open(path, "rt") if path.suffix == ".gz" else path.open()


def read_instances(table: Path, endings: list[str]) -> list[dict[str, str]]:
    with table.open(newline="") as stream:
        rows = list(csv.DictReader(stream))
    return [row for row in rows if not endings or row["instance"].endswith(tuple(endings))]


def run(cclp: Path, *arguments: object) -> dict[str, Any]:
    """The command's JSON result, with its peak memory added as "megabytes"."""
    command = [str(cclp), *map(str, arguments), "--json", "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return {**json.loads(output), "megabytes": round(usage.ru_maxrss / 1024)}


def print_row(cells: Iterable[object], width: int = 11) -> None:
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print(" ".join(text.rjust(width) for text in texts), flush=True)
