"""Runs the built tool in a temporary folder."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

CCLP = os.environ["CCLP"]
DATA = Path(os.environ["CCLP_DATA"])
ROOT = Path(__file__).resolve().parents[2]
needs_data = unittest.skipUnless(DATA.is_dir(), "the public graphs are absent")
has_mpi = Path(CCLP).with_name("libcclp_mpi.so").exists()
# Lets Open MPI start in a container: as root, with few cores, and with no network.
MPI_ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
}
TIMES = ("seconds", "lp_seconds", "phase_seconds", "trials_per_second")


def timeless(figures):
    if isinstance(figures, dict):
        return {key: timeless(value) for key, value in figures.items() if key not in TIMES}
    return [timeless(item) for item in figures] if isinstance(figures, list) else figures


def with_rule(certificate, lines):
    digest = 0xCBF29CE484222325
    for byte in "".join(line + "\n" for line in lines).encode():
        digest = (digest ^ byte) * 0x100000001B3 % 2**64
    return {**certificate, "rule": lines, "rule_hash": f"{digest:016x}"}


class ToolTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        data = content if isinstance(content, bytes) else content.encode()
        (self.folder / name).write_bytes(data)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def run_tool(self, command, *more, status=0, stdin=""):
        done = subprocess.run(
            [CCLP, *command.split(), *map(str, more)],
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
            errors="replace",
        )
        if status is not None:
            self.assertEqual(done.returncode, status, done.stderr + done.stdout)
        return done

    def result(self, command, *more, **options):
        return json.loads(self.run_tool(command, *more, "--json", **options).stdout)

    def refused(self, command, *words, status=2):
        message = self.run_tool(command, status=status).stderr
        for word in words:
            self.assertIn(word, message)

    def rejected(self, certificate, reason):
        verdict = self.result("verify " + self.write("bad", json.dumps(certificate)), status=1)
        self.assertIn(reason, verdict["reason"])

    def start(self, command, *more, **options):
        process = subprocess.Popen(
            [CCLP, *command.split(), *more],
            cwd=self.folder,
            text=True,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
        )
        self.addCleanup(process.kill)
        return process

    def commands(self):
        names = re.findall(r"^  (\w+)  ", self.run_tool("--help").stdout, re.MULTILINE)
        self.assertIn("solve", names)
        return names
