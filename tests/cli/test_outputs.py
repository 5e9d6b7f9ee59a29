"""No input is overwritten, and no clustering is lost."""

import json
import os
import signal
import subprocess

from tool import CCLP, ToolTest

GRAPH = "p cep 3 2\n1 2\n2 3\n"


class Outputs(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("g", GRAPH)

    def test_the_graph_on_standard_input_is_kept(self):
        with open(self.folder / "g") as graph:
            process = self.start("solve -o g", stdin=graph)
            self.assertIn("also an input", process.communicate()[1])
        self.assertEqual((process.returncode, self.read("g")), (2, GRAPH))

    def test_no_two_outputs_share_a_file(self):
        (self.folder / "here").symlink_to(".")
        for other in "x", "./x", "here/x":
            self.refused(f"solve g -o x --certificate {other}", "both --output and --certificate")
        self.refused("generate star -o x --solution x", "both")
        self.assertFalse((self.folder / "x").exists())
        self.run_tool("solve g -o /dev/null --certificate /dev/null")

    def test_other_inputs_are_kept(self):
        self.run_tool("solve g -o labels")
        self.refused("solve g --initial labels --certificate labels", "also an input")
        self.run_tool("solve g --initial labels -o labels")
        self.write("grid", "0 0.5 1")
        self.refused("sdp --rule pivot-1.56 --alpha 1.9 --grid grid --table grid", "also an input")

    def test_a_file_that_cannot_be_written_loses_no_other(self):
        done = self.run_tool(
            "solve g -o labels --report /dev/full --certificate c --json", status=3
        )
        self.assertIn("cannot write /dev/full", done.stderr)
        self.assertEqual(json.loads(done.stdout)["cost"], 1)
        self.assertEqual(self.result("cost g labels")["cost"], 1)
        self.assertTrue(self.result("verify c g")["optimal"])

    def test_a_checkpoint_is_a_regular_file(self):
        os.mkfifo(self.folder / "pipe")
        self.refused("solve g --checkpoint pipe", "must be a regular file")
        command = ["sh", "-c", 'ulimit -v 2000000; exec "$0" solve g --checkpoint /dev/full', CCLP]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertIn("must be a regular file", done.stderr)

    def test_csdp_keeps_its_status_when_children_are_ignored(self):
        self.write("csdp", "#!/bin/sh\nexit 9\n")
        (self.folder / "csdp").chmod(0o755)
        process = self.start(
            "baseline standard-sdp g",
            env={**os.environ, "PATH": str(self.folder)},
            preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN),
        )
        self.assertIn("csdp failed with status 9", process.communicate()[1])

    def test_a_clustering_replaces_its_start_only_if_that_loses_nothing(self):
        self.write("pairs", "a b\nc d\n")
        self.write("empty.csv", "")
        wide = "id,title,cluster\na,Ann,7\nb,Bob,7\nc,Cem,8\nd,Di,8\n"
        narrow = "vertex\tcluster\na\t7\nb\t7\nc\t8\nd\t8\n"
        for start, command, cause in [
            (wide, "pairs --previous ids", "lose its columns"),
            (wide, "pairs --initial ids", "lose its columns"),
            (narrow, "pairs --previous ids --output-format edits", "edits would replace"),
            (narrow, "empty.csv --previous ids", "no vertex of the graph"),
        ]:
            self.write("ids", start)
            self.refused(f"solve {command} -o ids", cause)
            self.assertEqual(self.read("ids"), start)
        self.run_tool("solve pairs --previous ids -o ids")
        self.assertEqual(self.read("ids"), narrow)
