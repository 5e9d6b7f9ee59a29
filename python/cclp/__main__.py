"""The command-line tool, which the wheel holds too."""

import os
import signal
import sys

from ._native import FOLDER


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    os.execv(FOLDER / "cclp", ["cclp", *sys.argv[1:]])


if __name__ == "__main__":
    main()
