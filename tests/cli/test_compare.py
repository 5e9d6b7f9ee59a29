"""`compare`: its cells, its file of runs, other tools, and what it draws."""

import csv
import signal
import sys
import time
from xml.etree import ElementTree

from tool import ToolTest, timeless

# Logs its call, and puts the five vertices of a star into as many clusters as its seed says.
TOOL = """
import os, sys, time
graph, labels, seed = sys.argv[1:4]
open("calls", "a").write(f"{graph} {seed} {sys.argv[4:]}\\n")
if os.path.exists(f"hang{seed}"):
    open("hanging", "w").write(str(os.getpid()))
    while os.path.exists(f"hang{seed}"):
        time.sleep(0.01)
open(labels, "w").write("".join(f"{u + 1} {u % int(seed)}\\n" for u in range(5)))
"""
RUN = f"mine={sys.executable} tool.py {{graph}} {{labels}} {{seed}}"


class Compare(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("tool.py", TOOL)
        self.run_tool("generate star --n 4 -o star.gr")

    def rows(self, name):
        return list(csv.DictReader(self.read(name).splitlines()))

    def test_it_marks_what_fails_and_goes_on(self):
        self.run_tool("generate star --n 4 -o =a.gr")
        self.run_tool("generate star --n 70 -o b.gr")
        self.write("=a.tsv", "".join(f"{u} 0\n" for u in range(1, 6)))
        command = "compare =a.gr absent b.gr --methods acn,standard-sdp,cluster,solve"
        found = self.result(command, "--labels", "other={}.tsv", "--table", "t", "--plot", "p")
        cells = {(cell["graph"], cell["method"]): cell for cell in found["cells"]}
        self.assertEqual(
            (cells["=a.gr", "other"]["cost"], cells["=a.gr", "other"]["ratio"]), (6, 2)
        )
        self.assertEqual(cells["=a.gr", "acn"]["lower_bound"], 2)
        self.assertEqual(cells["b.gr", "solve"]["cost"], 69)
        self.assertIn("No such file", cells["absent", "acn"]["error"])
        self.assertEqual([row["marked"] for row in found["summary"]], [1, 2, 1, 1, 2])
        rows = self.rows("t")
        self.assertEqual((len(rows), rows[0]["graph"], rows[5]["status"]), (15, "'=a.gr", "failed"))
        ElementTree.fromstring(self.read("p"))
        self.assertIn("mean_ratio", self.run_tool(command).stdout)

    def test_no_rule_is_credited_with_the_clustering_of_the_search(self):
        self.run_tool("generate line-graph --n 6 -o g")
        command = "compare g --methods acn,cluster --time-limit 0 --table t.tex --solutions z"
        cut = self.result(command)["cells"]
        self.assertEqual([cell["status"] for cell in cut], ["time_limit"] * 2)
        self.assertEqual((cut[1]["cost"], cut[1]["relaxation"]), (None, None))
        self.assertIn(r"$^\dagger$--", self.read("t.tex"))
        self.assertIn("cut short", self.read("t.tex"))
        self.assertFalse((self.folder / "z").exists())

    def test_a_command_gets_its_words_and_no_shell(self):
        name = "a b;touch hacked $(touch hacked) {seed}.gr"
        self.write(name, self.read("star.gr"))
        found = self.result("compare --methods solve", name, "--run", RUN + " 'x y' \"it's\" $HOME")
        words = ["x y", "it's", "$HOME"]
        self.assertEqual(self.read("calls"), "".join(f"{name} {s} {words}\n" for s in (1, 2, 3)))
        self.assertFalse((self.folder / "hacked").exists())
        mine = [(run["seed"], run["cost"]) for run in found["runs"] if run["method"] == "mine"]
        self.assertEqual(mine, [(1, 6), (2, 4), (3, 4)])
        cell = found["cells"][1]
        self.assertEqual((cell["best_cost"], round(cell["cost"] * 3)), (4, 14))
        self.assertGreater(cell["seconds"], 0)

    def test_commands_that_fail_or_overrun_are_marked(self):
        self.write("hang1", "")
        self.write("labels", "".join(f"{u} 0\n" for u in range(1, 6)))
        fails = f"fails={sys.executable} -c 'raise SystemExit(\"no luck\")'"
        tools = [RUN, fails, "absent=./absent", "prints=cat labels"]
        flags = [word for tool in tools for word in ("--run", tool)]
        cells = self.result("compare star.gr --methods pivot --seeds 1 --time-limit 1", *flags)
        found = [(cell["status"], cell["cost"]) for cell in cells["cells"][1:]]
        self.assertEqual(
            found, [("time_limit", None), ("failed", None), ("failed", None), ("ok", 6)]
        )
        self.assertIn("status 1: no luck", cells["cells"][2]["error"])
        self.refused("compare star.gr --run tool", "NAME=COMMAND")
        self.refused("compare star.gr --run a='b", "open quote")

    def test_it_resumes_after_a_kill(self):
        command = "compare star.gr --methods pivot,cluster --time-limit 100 -o runs.csv --run"
        self.write("hang3", "")
        process = self.start(command, RUN)
        while not (self.folder / "hanging").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        self.assertIn("another comparison", self.run_tool(command, RUN, status=2).stderr)
        process.send_signal(signal.SIGKILL)
        process.communicate()
        (self.folder / "hang3").unlink()
        before = self.read("runs.csv")
        self.assertEqual(len(self.rows("runs.csv")), 8)
        self.write("runs.csv", before + '"star.gr","mine",3,')
        self.write("calls", "")
        resumed = self.result(command, RUN)
        self.assertEqual(self.read("calls"), "star.gr 3 []\n")
        self.assertTrue(self.read("runs.csv").startswith(before))
        self.assertEqual([row["seed"] for row in self.rows("runs.csv")], ["1", "2", "3"] * 3)
        fresh = self.result(command.replace("runs.csv", "fresh.csv"), RUN)
        self.assertEqual(timeless(resumed), timeless(fresh))
        self.assertEqual(self.result(command, RUN)["cells"], resumed["cells"])

    def test_saved_runs_serve_only_their_own_input(self):
        command = "compare star.gr --methods solve --seeds 1 -o runs.csv"
        self.assertEqual(self.result(command)["cells"][0]["cost"], 3)
        self.run_tool("generate star --n 6 -o star.gr")
        self.assertEqual(self.result(command)["cells"][0]["cost"], 5)
        self.refused(command + " --trials 7", "runs.csv:2", "name another file")
        self.refused("compare star.gr -o tool.py", "name another")
        self.assertEqual((len(self.rows("runs.csv")), self.read("tool.py")), (2, TOOL))

    def test_a_saved_solution_is_rounded_in_place_of_the_lp(self):
        self.run_tool("generate line-graph --n 6 -o k6.gr")
        command = "compare k6.gr --methods cluster --solutions {}.z"
        first = self.result(command)["cells"][0]
        self.assertEqual((first["relaxation"], first["lower_bound"]), (30, 30))
        again = self.result(command)["cells"][0]
        self.assertEqual((again["relaxation"], again["lower_bound"]), (30, None))
        self.assertAlmostEqual(again["lp_seconds"], first["lp_seconds"], delta=0.05)
        self.write("k6.z", "# cclp-solution 1\n# state unfinished\n0.5 1 2\n")
        own = self.result(command)["cells"][0]
        self.assertEqual((own["relaxation"], own["status"]), (59.5, "time_limit"))
        self.run_tool(command + " -o runs.csv")
        self.write("k6.z", "# cclp-solution 1\n1 1 2\n")
        self.assertEqual(self.result(command + " -o runs.csv")["cells"][0]["relaxation"], 59)
        self.refused("compare k6.gr star.gr --solutions k6.z", "share the solution")

    def test_the_table_for_a_paper(self):
        (self.folder / "in").mkdir()
        self.run_tool("generate line-graph --n 6 -o in/a_b%.gr")
        self.run_tool("compare in --methods cluster,solve --table t.tex")
        lines = self.read("t.tex").splitlines()
        self.assertIn(r"a\_b\% & 15 & 60 & 35 & 30 & best & 40 & \textbf{35} \\", lines)
        self.assertIn(r"& & & & & mean trial & \textbf{40} & -- \\", lines)
        self.assertIn("pivot-1.34", self.run_tool("compare star.gr --seeds 1").stdout)
