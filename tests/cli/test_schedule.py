"""The controls of the schedule, and the quality that a fixed amount of work must reach."""

import csv
import random
import re

from graphs import chain_of_line_graphs
from tool import DATA, ToolTest, needs_data


def noisy_grid(side):
    draw = random.Random(1)
    rows = [
        f"{y * side + x} {y * side + x + step} {draw.gauss(1 if at % 10 else -1, 1):.4f}"
        for y in range(side)
        for x in range(side)
        for step, at in ((1, x + 1), (side, y + 1))
        if at < side
    ]
    return "\n".join(["MULTICUT", *rows])


class Controls(ToolTest):
    def setUp(self):
        super().setUp()
        self.run_tool("generate planted --n 300 --clusters 6 --p 0.6 --q 0.1 -o g")

    def turns(self, options):
        result = self.result(f"solve g --trace t.csv {options}")
        return result, list(csv.DictReader(self.read("t.csv").splitlines()))

    def test_a_gap_ends_the_run_with_its_proof(self):
        result = self.result("solve g --gap 0.05 --certificate c")
        self.assertEqual(result["stop_reason"], "gap")
        self.assertLessEqual(result["gap"], 0.05)
        self.assertEqual(self.result("verify c g")["lower_bound"], result["lower_bound"])

    def test_the_trace_follows_the_run(self):
        result, turns = self.turns("--max-rounds 3")
        self.assertEqual(list(turns[0])[:5], ["part", "method", "work", "cost", "bound"])
        bounds = [float(turn["bound"]) for turn in turns]
        self.assertEqual((bounds, bounds[-1]), (sorted(bounds), result["lower_bound"]))
        self.assertIn("stars", {turn["method"] for turn in turns})

    def test_methods_can_be_switched_off(self):
        _, turns = self.turns("--max-rounds 3 --without stars,matrix")
        self.assertFalse({"stars", "matrix"} & {turn["method"] for turn in turns})
        _, turns = self.turns("--max-rounds 2 --bounds none")
        self.assertLessEqual(
            {turn["method"] for turn in turns}, {"annealing", "dense", "dive", "rounding"}
        )
        self.refused("solve g --without stars,luck", "'luck'", "branching")

    def test_a_bound_that_cannot_serve_gets_a_warning(self):
        self.assertIn(
            "cannot serve", self.run_tool("solve g --bounds ellipsoid --max-rounds 1").stderr
        )


class Checkpoints(ToolTest):
    def assert_resumes(self, word, options=""):
        first = self.result(f"solve g --max-rounds 5 --checkpoint saved {options}")
        self.assertIn(f"\n{word} ", self.read("saved"))
        resumed = self.result(
            "solve g --checkpoint saved --certificate c --bounds none --max-rounds 1"
        )
        self.assertLess(first["lower_bound"] - resumed["lower_bound"], 0.002 * first["cost"])
        self.assertTrue(self.result("verify c g")["valid"])

    def test_cycles_are_kept(self):
        self.write("g", noisy_grid(70))
        self.assert_resumes("cycle")

    def test_the_bound_of_columns_is_kept(self):
        self.write("g", chain_of_line_graphs(3))
        self.assert_resumes("proof", "--bounds pricing --without regions,cuts,branching")

    def test_the_factor_is_kept(self):
        self.run_tool("generate gnp --n 150 --p 0.4 -o g")
        self.assert_resumes("factor", "--bounds sdp")

    def test_a_tree_is_finished_by_runs_that_are_each_too_short(self):
        self.run_tool("generate line-graph --n 7 -o g")  # whose optimum is 65
        job = "solve g --bounds pricing --without cuts --max-rounds 8"
        bounds = [self.result(f"{job} --checkpoint saved")["lower_bound"] for _ in range(12)]
        self.assertEqual((bounds, bounds[-1]), (sorted(bounds), 65))
        self.assertLess(bounds[0], 65)
        resumed = self.result("solve g --bounds none --checkpoint saved --certificate c")
        self.assertEqual((resumed["optimal"], resumed["branch_nodes"]), (True, 0))
        self.assertTrue(self.result("verify c g")["optimal"])

    def test_a_saved_proof_counts_only_if_it_holds(self):
        self.write("g", chain_of_line_graphs(3))
        self.assertTrue(self.result("solve g --checkpoint saved")["optimal"])
        good, job = self.read("saved"), "solve g --bounds none --max-rounds 1 --checkpoint saved"
        self.assertTrue(self.result(job)["optimal"])
        self.write("saved", re.sub(r'"duals": "\d+', '"duals": "0', good))
        self.assertFalse(self.result(job)["optimal"])
        self.write("saved", good.replace('"proofs": [', '"proofs": '))
        self.refused(job, "saved:", "not JSON")

    def test_one_is_written_at_every_end(self):
        self.write("g", noisy_grid(30))
        self.run_tool("generate gnp --n 100 -o plain")
        for graph in ("g", "plain --objective modularity"):
            self.result(f"solve {graph} --time-limit 0 --checkpoint saved")
            self.assertTrue(self.read("saved").endswith("end\n"))
            (self.folder / "saved").unlink()


class Quality(ToolTest):
    def test_a_first_answer_beats_the_trivial_ones(self):
        self.write("g", noisy_grid(100))
        weights = [float(row.split()[2]) for row in self.read("g").splitlines()[1:]]
        one_cluster = -sum(weight for weight in weights if weight < 0)
        self.assertLess(self.result("solve g --time-limit 0")["cost"], one_cluster)
        self.write("hub", "".join(f"0 {v}\n{v} {v * v % 997 + 1}\n" for v in range(1, 1000)))
        result = self.result(
            "solve hub --drop-loops --objective modularity --time-limit 0 --certificate c"
        )
        self.assertGreaterEqual(result["modularity"], 0)
        self.assertTrue(self.result("verify c hub")["valid"])

    def test_the_weighted_search_repeats_on_any_number_of_threads(self):
        self.write("g", noisy_grid(110))
        job = "solve g --bounds none --max-rounds 2 --exact"
        costs = [self.result(f"{job} -o {t} --threads {t}")["cost"] for t in (1, 3)]
        self.assertEqual((costs[0], self.read("1")), (costs[1], self.read("3")))

    def test_many_tiny_parts_are_proved_in_one_round(self):
        self.write("g", "".join(f"{u} {u // 5 * 5 + (u + 1) % 5}\n" for u in range(2500)))
        result = self.result("solve g --max-rounds 2")
        self.assertEqual((result["cost"], result["optimal"], result["trials"]), (1500, True, 0))

    @needs_data
    def test_cores_are_bounded_closely(self):
        for name, rounds, gap in (
            ("enron-799", 6, 0.005),
            ("slashdot-400", 7, 0.008),
            ("enron-400", 7, 0.006),
        ):
            result = self.result(
                f"solve --exact --max-rounds {rounds}", DATA / "cores" / f"{name}.gr.gz"
            )
            self.assertLess(result["gap"], gap, name)

    @needs_data
    def test_rounding_the_cycles_beats_the_other_searches(self):
        graph = DATA / "weighted" / "fib25.multicut.gz"
        guided, plain = (
            self.result(f"solve --exact --max-rounds 3 {options}", graph)["cost"]
            for options in ("", "--without guided")
        )
        self.assertLess(guided, 0.997 * plain)

    @needs_data
    def test_a_second_faction_is_found(self):
        graph = DATA / "weighted" / "slashdot.multicut.gz"
        self.assertLess(
            self.result("solve --exact --max-rounds 1 --bounds none", graph)["cost"], 67500
        )
