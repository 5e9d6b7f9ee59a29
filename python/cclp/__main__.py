"""The command-line tool, which the wheel holds too. Here it also takes binary tables."""

import os
import signal
import sys
from pathlib import Path

from ._binary_tables import check_writer, is_binary_table
from ._context import Context, c_texts
from ._native import FOLDER, library
from .errors import InputError

OUTPUT_FLAGS = (
    "-o",
    "--output",
    "--review",
    "--table",
    "--trace",
    "--pairs",
    "--names",
    "--clustering",
)
BAD_INPUT = 2


def _run_with_tables(words: list[str]) -> int:
    """The tool runs in this process, and reads each binary table from memory."""
    with Context() as context:
        library.cclp_on_note(context.handle, None, None)
        library.cclp_on_warning(context.handle, None, None)
        if "--sheet" in words[:-1]:
            at = words.index("--sheet")
            context.sheet, words = words[at + 1], words[:at] + words[at + 2 :]
        for flag, word in zip(["", *words], words, strict=False):
            if is_binary_table(word) and flag in OUTPUT_FLAGS:
                check_writer(Path(word))
            elif is_binary_table(word) and os.path.isfile(word):
                context.input(word, word)
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        return int(library.cclp_run_tool(context.handle, len(words) + 1, c_texts(["cclp", *words])))


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    if not any(map(is_binary_table, sys.argv[1:])):
        os.execv(FOLDER / "cclp", ["cclp", *sys.argv[1:]])
    words = []
    for word in sys.argv[1:]:
        is_joined = word.startswith("--") and (is_binary_table(word) or word.startswith("--sheet="))
        words += word.split("=", 1) if is_joined else [word]
    try:
        sys.exit(_run_with_tables(words))
    except InputError as error:
        print(f"cclp: error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)


if __name__ == "__main__":
    main()
