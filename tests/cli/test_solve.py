import csv
import json
import os
import pty
import signal
import time

from tool import DATA, ToolTest, needs_data

REASONS = {
    "pricing": "gains more than",
    "ellipsoid": "a set in the ellipsoid gains more",
    "stars": "does not cover",
}
HARD = "generate line-graph --n 14 -o hard"


class Solve(ToolTest):
    def test_a_seed_repeats_on_any_number_of_threads(self):
        self.run_tool("generate gnp --n 45 --p 0.3 -o g")
        runs = []
        for threads in (1, 2, 2):
            solved = self.result("solve g --seed 7 -o labels --exact --threads", threads)
            del solved["seconds"], solved["phase_seconds"]
            runs.append((solved, self.read("labels")))
        self.assertEqual(runs, [runs[0]] * 3)
        self.assertLessEqual(solved["cost"], solved["polished_cost"])
        self.assertLessEqual(solved["polished_cost"], solved["rounded_cost"])

    def test_edits_on_standard_output_leave_cliques(self):
        graph = self.run_tool("generate planted --n 40 --p 0.8").stdout
        edits = self.run_tool(
            "solve --exact --output-format edits", stdin=graph
        ).stdout.splitlines()
        self.assertEqual(len(edits), self.result("solve", stdin=graph)["cost"])
        edges = {frozenset(line.split()) for line in graph.splitlines()[1:]}
        edges ^= {frozenset(line.split()) for line in edits}
        around = {
            v: set().union(*(edge for edge in edges if v in edge)) for v in set().union(*edges)
        }
        self.assertTrue(all(around[u] == around[v] for u, v in edges))

    def test_time_limit_and_signals_end_with_an_answer(self):
        self.run_tool(HARD)
        self.assertEqual(self.result("solve hard --time-limit 0.3")["stop_reason"], "time_limit")
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start("solve hard --exact --json -o labels")
            process.stderr.readline()
            process.send_signal(number)
            solved = json.loads(process.communicate()[0])
            self.assertEqual((process.returncode, solved["stop_reason"]), (0, "interrupted"))
            self.assertEqual(self.result("cost hard labels")["cost"], solved["cost"])

    def test_a_terminal_gets_a_progress_line(self):
        self.run_tool(HARD)
        ours, theirs = pty.openpty()
        process = self.start("solve hard --exact", stderr=theirs)
        os.close(theirs)
        seen = b""
        while b"%" not in seen:
            seen += os.read(ours, 4096)
        self.assertRegex(seen, rb"cost \d+ +bound \d+ +gap")
        process.terminate()
        process.communicate()
        os.close(ours)

    def test_without_a_gpu(self):
        if self.result("devices")["backends"][1]["available"]:
            self.skipTest("this machine has a GPU")
        self.write("g", "1 2\n")
        self.assertIn("using the CPU", self.run_tool("solve g").stderr)
        self.refused("solve g --backend cuda", "no ", status=3)

    def test_polished_trials_beat_plain_ones_on_any_number_of_threads(self):
        self.run_tool("generate line-graph --n 9 -o g --solution z")
        job = "round g z --rule pivot-1.485 --trials 200 -o labels"
        plain = self.result(job)
        runs = [self.result(f"{job} --polish --threads {threads}") for threads in (1, 3)]
        self.assertEqual(runs[0]["mean_cost"], runs[1]["mean_cost"])
        self.assertLess(runs[0]["mean_cost"], plain["mean_cost"] - 1)
        self.assertEqual(self.result("cost g labels")["cost"], runs[1]["best_cost"])

    def test_devices_pass_their_check(self):
        self.assertTrue(self.result("devices --check")["passed"])

    def test_an_initial_clustering_is_scored_and_never_worsened(self):
        self.run_tool("generate planted --n 60 --p 0.7 -o g")
        best = self.result("solve g -o best")["cost"]
        self.assertEqual(self.result("solve g --initial best --time-limit 0")["cost"], best)
        self.write("alone", "".join(f"{v}\t{v}\n" for v in range(1, 61)))
        solved = self.result("solve g --initial alone")
        self.assertEqual((solved["initial_cost"], solved["cost"]), (solved["plus_edges"], best))

    def test_a_killed_run_resumes_from_its_checkpoint(self):
        self.run_tool(HARD)
        process = self.start("solve hard --exact --checkpoint saved")
        while not (self.folder / "saved").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.05)
        process.kill()
        process.communicate()
        lines = self.read("saved").splitlines()
        vertices = [line.split() for line in lines[2:93]]
        self.assertAlmostEqual(1092 - sum(float(dual) for _, dual in vertices), 546, delta=0.01)
        self.write("labels", "".join(f"{v} {row[0]}\n" for v, row in enumerate(vertices, 1)))
        resumed = self.run_tool("solve hard --checkpoint saved --time-limit 1 --json")
        self.assertIn(f"{sum(line[0].isdigit() for line in lines[93:])} columns", resumed.stderr)
        self.assertLessEqual(
            json.loads(resumed.stdout)["cost"], self.result("cost hard labels")["cost"]
        )
        self.refused(f"solve {self.write('other', '1 2')} --checkpoint saved", "another graph")
        self.write("cut", "\n".join(lines[:-1]))
        self.refused("solve hard --checkpoint cut", "'end'")

    @needs_data
    def test_published_optima(self):
        with open(DATA / "pace" / "exact.csv") as table:
            rows = [row for row in csv.DictReader(table) if row["known_optimal"] == "1"][:30]
        for row in rows:
            graph = DATA / "pace" / "exact" / (row["instance"] + ".gr")
            self.assertEqual(
                self.result("solve --exact --certificate c", graph)["cost"], int(row["best_known"])
            )
            self.assertEqual(self.result("verify c", graph)["lower_bound"], int(row["best_known"]))


class Certificates(ToolTest):
    def setUp(self):
        super().setUp()
        self.run_tool("generate line-graph --n 6 -o g")

    def certificate(self, options=""):
        self.result("solve g --exact --certificate c " + options)
        self.assertEqual(self.result("verify c g")["lower_bound"], 35)
        return json.loads(self.read("c"))

    def rejected(self, certificate, reason):
        verdict = self.result(f"verify {self.write('bad', json.dumps(certificate))} g", status=1)
        self.assertIn(reason, verdict["reason"])
        self.assertNotIn("lower_bound", verdict)

    def test_false_totals_and_another_graph(self):
        good = self.certificate()
        self.rejected({**good, "lower_bound": "36"}, "bound of 35")
        self.rejected({**good, "cost": "34"}, "costs 35")
        self.rejected({**good, "parts": []}, "gives a bound of 0")
        self.run_tool("generate gnp --n 15 -o g")
        self.rejected(good, "another graph")

    def test_false_reductions(self):
        good = self.certificate()
        merged = " ".join(["0", *map(str, range(14))])
        self.rejected({**good, "nodes": merged}, "no twins or atoms")
        self.rejected({**good, "nodes": merged, "atoms": merged}, "differs too much")
        self.rejected({**good, "spare": "3"}, "too few twins")

    def test_a_lowered_dual_and_a_missing_branch(self):
        for bounds, reason in REASONS.items():
            certificate = self.certificate("--without cuts --bounds " + bounds)
            node = certificate["parts"][0]["proof"]
            while "pair" in node["apart"]:
                node = node["apart"]
            duals = [int(word) for word in node["apart"]["duals"].split()]
            duals[duals.index(max(duals))] = 0
            node["apart"]["duals"] = " ".join(map(str, duals))
            self.rejected(certificate, reason)
            del node["apart"]
            self.rejected(certificate, "branch is missing")

    def test_forged_cuts(self):
        good = self.certificate("--bounds pricing --without branching")
        leaf = good["parts"][0]["proof"]
        forgeries = {
            "": "gains more than",
            leaf["cuts"] + "4194304 3 0 1 2": "bound of 34",
            leaf["cuts"] + "0 3 0 1 1": "repeats a node",
            leaf["cuts"] + "0 3 0 1 15": "not there",
            leaf["cuts"] + "0 3 0 1": "cut short",
            leaf["cuts"] + f"{2**58} 5 0 1 2 3 4": "too large",
        }
        for leaf["cuts"], reason in forgeries.items():
            self.rejected(good, reason)


class Provenance(ToolTest):
    def test_phases_add_up(self):
        self.run_tool("generate line-graph --n 6 -o g.gr --solution g.z")
        jobs = {"solve g.gr": "search", "lp g.gr": "pricing", "round g.gr g.z --rule cluster": ""}
        for job, busy in jobs.items():
            result = self.result(job)
            phases = result["phase_seconds"]
            self.assertAlmostEqual(sum(phases.values()), result["seconds"], delta=0.05)
            self.assertGreater(phases[busy or "rounding"], 0, job)

    def test_found_by_names_the_last_method_that_lowered_the_cost(self):
        self.run_tool("generate gnp --n 120 --p 0.4 -o g")
        result = self.result("solve g --max-rounds 3 --trace t")
        turns = [row.split(",") for row in self.read("t").splitlines()[1:]]
        first = next(turn for turn in turns if float(turn[3]) == result["cost"])
        self.assertEqual(result["found_by"], first[1])

    def test_a_result_says_whether_the_lp_ran(self):
        self.run_tool("generate line-graph --n 6 -o g.gr")
        result = self.result("solve g.gr -o best.tsv --bounds pricing")
        self.assertTrue(result["lp_converged"])
        self.assertLess(result["lp_value"], result["rounded_cost"])
        result = self.result("solve g.gr --initial best.tsv --time-limit 0 --report page.html")
        self.assertEqual((result["lp_converged"], result["found_by"]), (False, "initial"))
        self.assertFalse({"lp_value", "rounded_cost", "polished_cost"} & set(result))
        self.assertIn("before it had rounded an LP", self.read("page.html"))


class FixedWork(ToolTest):
    def test_many_parts_repeat_on_any_number_of_threads(self):
        self.run_tool("generate planted --n 1500 --clusters 100 --p 0.6 --q 0.00002 -o g")
        runs = [self.result(f"solve g -o {t}.tsv --max-rounds 2 --threads {t}") for t in (1, 3)]
        for run in runs:
            del run["seconds"], run["phase_seconds"]
        self.assertEqual((runs[0], self.read("1.tsv")), (runs[1], self.read("3.tsv")))

    def test_a_checkpoint_keeps_the_bound_of_the_stars(self):
        self.run_tool("generate planted --n 900 --clusters 30 --p 0.6 --q 0.03 -o g")
        first = self.result("solve g --max-rounds 4 --checkpoint saved")
        self.assertEqual(first["stop_reason"], "max_rounds")
        fresh = self.result("solve g --max-rounds 1")
        resumed = self.result("solve g --max-rounds 1 --checkpoint saved --certificate c")
        self.assertLess(fresh["lower_bound"], first["lower_bound"] - 10)
        self.assertGreaterEqual(resumed["lower_bound"], first["lower_bound"] - 1)
        self.assertTrue(self.result("verify c g")["valid"])

    def test_the_lp_stops_at_its_tolerance(self):
        self.run_tool("generate planted --n 120 --clusters 3 --p 0.7 --q 0.2 -o g")
        result = self.result("lp g --tolerance 0.05")
        self.assertEqual((result["stop_reason"], result["converged"]), ("tolerance", False))
        self.assertLessEqual(0.95 * result["lp_value"], result["dual_value"])
