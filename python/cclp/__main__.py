"""The command-line tool, which the wheel holds too. Here it also takes binary tables."""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from ._binary_tables import from_text, is_binary_table, to_csv
from ._native import FOLDER
from .errors import InputError

OUTPUT_FLAGS = ("-o", "--output", "--review", "--table", "--trace")
BAD_INPUT = 2


def _run_on_copies(words: list[str], folder: Path) -> int:
    """The tool reads and writes text in the place of each binary table."""
    inputs, outputs = [], {}
    for at, word in enumerate(words):
        if not is_binary_table(word):
            continue
        is_output = at > 0 and words[at - 1] in OUTPUT_FLAGS
        copy = folder / f"{at}-{Path(word).name}.{'tsv' if is_output else 'csv'}"
        if is_output:
            outputs[copy] = Path(word)
        else:
            to_csv(Path(word), copy)
            inputs += [] if words[at - 1] in ("--previous", "--initial") else [Path(word).resolve()]
        words[at] = str(copy)
    for path in outputs.values():
        if path.resolve() in inputs or not os.access(path.parent, os.W_OK):
            raise InputError(f"{path} cannot be written, or is also an input")
    with subprocess.Popen([FOLDER / "cclp", *words]) as tool:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the terminal tells the tool itself
        signal.signal(signal.SIGTERM, lambda *_: tool.terminate())
    for copy, path in outputs.items():
        if copy.exists():
            from_text(copy, path)
    return tool.returncode


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    if not any(map(is_binary_table, sys.argv[1:])):
        os.execv(FOLDER / "cclp", ["cclp", *sys.argv[1:]])
    words = [part for w in sys.argv[1:] for part in (w.split("=", 1) if w[:2] == "--" else [w])]
    try:
        with tempfile.TemporaryDirectory(prefix="cclp") as folder:
            sys.exit(_run_on_copies(words, Path(folder)))
    except InputError as error:
        print(f"cclp: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)


if __name__ == "__main__":
    main()
