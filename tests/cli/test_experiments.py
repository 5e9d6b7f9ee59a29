"""From the LP to trials: what `lp` says of z, and what `round` says of each rule."""

import csv
import itertools
import math
import random
import statistics
from collections import Counter
from xml.etree import ElementTree

from tool import DATA, ToolTest, needs_data, timeless

PLANTED = "generate planted --n 1500 --clusters 100 --p 0.45 --q 0.001 -o g"


class Experiment(ToolTest):
    def rows(self, name):
        return list(csv.DictReader(self.read(name).splitlines()))

    def edges(self):
        lines = self.read("g").splitlines()
        return {frozenset(line.split()) for line in lines if line[0] not in "pc"}

    def sets(self):
        rows = [line.split() for line in self.read("z").splitlines() if line[0] != "#"]
        return [(float(row[0]), row[1:]) for row in rows]

    def y(self):
        together = Counter()
        for weight, members in self.sets():
            for pair in itertools.combinations(members, 2):
                together[frozenset(pair)] += weight
        return together


class Lp(Experiment):
    def test_its_figures_are_those_of_its_file(self):
        self.run_tool(PLANTED)
        found = self.result("lp g --bounds none -o z")
        self.assertEqual((found["stop_reason"], found["priced_out"]), ("priced_out", True))
        edges, y, load = self.edges(), self.y(), Counter()
        value = len(edges) + sum(-own if pair in edges else own for pair, own in y.items())
        self.assertAlmostEqual(found["lp_value"], value, places=6)
        for weight, members in self.sets():
            load.update(dict.fromkeys(members, weight))
        self.assertLess(max(load.values()), 1 + 1e-9)
        fractional = {u for weight, own in self.sets() if 1e-9 < weight < 1 - 1e-9 for u in own}
        self.assertEqual(found["fractional_vertices"], len(fractional))
        histogram = found["x_histogram"]
        self.assertEqual(sum(histogram), len(edges))
        self.assertEqual(histogram[-1], sum(y[pair] < 1e-9 for pair in edges))
        self.assertEqual(sum(histogram[:4]), sum(y[pair] > 0.7 + 1e-9 for pair in edges))
        exact = self.result("lp g --time-limit 300")
        self.assertTrue(exact["converged"])
        self.assertTrue(0 <= found["lp_value"] - exact["lp_value"] < 1e-4 * value)

    def test_no_turn_is_wasted_once_the_simplex_method_has_taken_over(self):
        self.run_tool("generate planted --n 50 --clusters 4 --p 0.7 --q 0.2 -o g")
        self.assertTrue(self.result("lp g --trace turns.csv")["converged"])
        self.assertLess(len(self.rows("turns.csv")), 100)

    def test_threads_change_nothing(self):
        self.run_tool(PLANTED)
        for command in "lp g --bounds none", "solve g --bounds none --max-rounds 4":
            runs = [self.result(f"{command} --threads {k} -o out{k}") for k in (1, 3)]
            self.assertEqual(timeless(runs[0]), timeless(runs[1]))
            self.assertEqual(self.read("out1"), self.read("out3"))

    def test_a_clustering_is_called_one(self):
        self.run_tool("generate line-graph --n 7 -o g")
        done = self.run_tool("lp g --time-limit 0 -o z")
        self.assertRegex(done.stdout, "priced_out +no\nis_clustering +yes")
        self.assertIn("warning", done.stderr)
        self.assertIn("warning", self.run_tool("round g z --rule cluster").stderr)
        solved = self.result("solve g --without dive,columns,ellipsoid,matrix --max-rounds 1")
        self.assertFalse({"lp_value", "rounded_cost"} & set(solved))
        self.assertEqual(self.result("solve g")["lp_value"], 52.5)

    def test_start_and_checkpoint(self):
        self.run_tool(PLANTED)
        best = self.result("solve g --max-rounds 3 -o labels")["cost"]
        self.assertLessEqual(self.result("lp g --initial labels --time-limit 0")["lp_value"], best)
        self.refused("lp g --initial labels -o labels", "also an input")
        first = self.result("lp g --max-rounds 1 --checkpoint saved")
        self.assertEqual(first["stop_reason"], "max_rounds")
        done = self.run_tool("lp g --checkpoint saved --without primal,dive,columns --max-rounds 1")
        self.assertIn("resuming", done.stderr)
        self.assertLess(float(done.stdout.split()[1]), first["lp_value"] + 1e-3)
        self.assertLess(first["lp_value"], best)

    def test_certificates_hold_for_all_kinds_of_weights(self):
        for seed in range(30):
            draw = random.Random(seed)
            pairs = draw.sample(list(itertools.combinations(range(9), 2)), 24)
            weights = [round(draw.uniform(-2, 3), [0, 2, 17][seed % 3]) for _ in pairs]
            if seed % 5 == 0:
                weights[0] = -1e14
            rows = zip(pairs, weights, strict=True)
            self.write("g", "".join(f"v{u} v{v} {w}\n" for (u, v), w in rows))
            graph = f"g --weighted --missing {draw.choice([0, -1])}"
            with self.subTest(seed):
                found = self.result(f"lp {graph} --certificate c")
                best = self.result(f"solve {graph}")["cost"]
                proved = self.result(f"verify c {graph}")["lower_bound"]
                self.assertEqual(proved, found["lower_bound"])
                self.assertTrue(found["dual_value"] <= found["lp_value"] <= best + 1e-6)
                self.assertTrue(found["converged"])
                self.assertAlmostEqual(found["dual_value"], found["lp_value"], places=3)

    @needs_data
    def test_a_published_optimum_lies_just_above_the_lp(self):
        found = self.result("lp --bounds none", DATA / "pace" / "heur" / "heur173.gr")
        self.assertTrue(found["priced_out"] and 15790 < found["lp_value"] < 15813)


class Round(Experiment):
    def setUp(self):
        super().setUp()
        self.run_tool("generate gnp --n 40 --p 0.25 --seed 3 -o g")
        self.value = self.result("lp g -o z")["lp_value"]

    def test_each_rule_has_the_figures_of_its_rows(self):
        names = ["cluster", "pivot-1.485", "pivot-1.34"]
        flags = "".join(f" --rule {name}" for name in names)
        found = self.result(f"round g z{flags} --trials 777 --table t.csv --plot p.svg -o best")
        self.assertEqual(self.read("t.csv").split()[0], "rule,trial,cost")
        for name, rule in zip(names, found["rules"], strict=True):
            rows = [row for row in self.rows("t.csv") if row["rule"] == name]
            self.assertEqual([int(row["trial"]) for row in rows], list(range(777)))
            costs = [int(row["cost"]) for row in rows]
            self.assertEqual(costs[rule["best_trial"]], min(costs))
            ranks = [max(math.ceil(level * 777) - 1, 0) for level in found["quantile_levels"]]
            self.assertEqual(rule["quantiles"], [sorted(costs)[rank] for rank in ranks])
            self.assertAlmostEqual(rule["ratio"], statistics.mean(costs) / self.value)
            words = [statistics.mean(costs[at : at + 32]) for at in range(0, 768, 32)]
            error = 2.06866 * statistics.stdev(words) * math.sqrt(32 / 777)  # Student's, for 24
            self.assertAlmostEqual(rule["mean_interval"][1], statistics.mean(costs) + error, 4)
            alone = self.result(f"round g z --rule {name} --trials 777")["rules"][0]
            self.assertEqual(timeless(alone), timeless(rule))
        best = min(rule["best_cost"] for rule in found["rules"])
        self.assertEqual((found["best_cost"], self.result("cost g best")["cost"]), (best, best))
        text = "".join(ElementTree.fromstring(self.read("p.svg")).itertext())
        self.assertTrue(all(name in text for name in names))

    def test_a_trial_is_replayed_and_its_pairs_are_counted(self):
        for flags in "cluster", "pivot-1.34", "pivot-1.34 --mix", "pivot-1.34 --simd portable":
            job = f"round g z --rule {flags} --seed 5"
            self.run_tool(f"{job} --trials 37 --table t.csv --pairs pairs.csv")
            pairs, joined = self.rows("pairs.csv"), Counter()
            for row in self.rows("t.csv"):
                self.run_tool(f"{job} --trial {row['trial']} -o labels")
                label = dict(line.split() for line in self.read("labels").splitlines())
                same = [{u, v} for u, v in itertools.combinations(label, 2) if label[u] == label[v]]
                self.assertEqual(len(self.edges() ^ {*map(frozenset, same)}), int(row["cost"]))
                joined.update(map(frozenset, same))
            y = {pair: own for pair, own in self.y().items() if 1e-9 < own < 1 - 1e-9}
            self.assertEqual(len(pairs), len(y))
            for row in pairs:
                pair = frozenset((row["u"], row["v"]))
                self.assertAlmostEqual(float(row["y"]), y[pair], places=7)
                self.assertAlmostEqual(float(row["joined"]), joined[pair] / 37)
                self.assertEqual(row["sign"], "1" if pair in self.edges() else "-1")

    def test_the_pairs_of_a_dense_support_are_counted(self):
        self.run_tool("generate line-graph --n 12 -o g --solution z")
        job = "round g z --rule pivot-1.485 --trials 1000"
        counted = self.result(f"{job} --pairs pairs.csv")
        self.assertEqual(timeless(counted["rules"]), timeless(self.result(job)["rules"]))
        # Every trial leaves the cliques of 11, 10, 9 and so on.
        joined = sum(float(row["joined"]) for row in self.rows("pairs.csv"))
        self.assertAlmostEqual(joined, math.comb(12, 3), 6)

    def test_intervals_cover_the_exact_mean(self):
        edges = self.edges()
        chances = {pair: own / (2 - own) for pair, own in self.y().items()}
        mean = len(edges) + sum(-p if pair in edges else p for pair, p in chances.items())
        covered = 0
        for seed in range(150):
            job = f"round g z --rule cluster --trials 200 --seed {seed}"
            low, high = self.result(job)["mean_interval"]
            covered += low <= mean <= high
        self.assertTrue(133 <= covered < 150, covered)
        self.assertIsNone(self.result("round g z --rule cluster --trials 127")["mean_interval"])

    def test_the_mixture_weighs_its_two_rules(self):
        job = "round g z --rule cluster --rule pivot-1.34 --trials 200000"
        cluster, pivot = (rule["mean_cost"] for rule in self.result(job)["rules"])
        self.assertGreater(abs(cluster - pivot), 0.3)
        for flags, share, guarantee in ("", 0.67, 1.34), ("--alpha 1.2", 0.6, None):
            mixed = self.result(f"{job} --mix {flags}")["rules"][1]
            self.assertEqual((mixed["cluster_share"], mixed["guarantee"]), (share, guarantee))
            expected = share * cluster + (1 - share) * pivot
            self.assertAlmostEqual(mixed["mean_cost"], expected, delta=3 * mixed["mean_error"])

    def test_rules_share_the_time(self):
        job = "round g z --rule cluster --rule pivot-1.34 --trials 4000000000 --time-limit 0.2"
        found = self.result(job + " --mix")
        self.assertEqual([rule["stop_reason"] for rule in found["rules"]], ["time_limit"] * 2)

    def test_refusals(self):
        for flags, words in [
            ("--rule cluster --rule cluster", "twice"),
            ("--rule cluster --mix", "pivot rule"),
            ("--rule pivot-1.56 --set short=0.3 --mix", "--alpha"),
            ("--rule pivot-1.56 --alpha 1.5", "--mix"),
            ("--rule cluster --rule pivot-1.34 --trial 3", "one rule"),
            ("--rule pivot-1.34 --polish --pairs p.csv", "--polish"),
            ("--rule cluster --plot p.pdf", ".svg"),
            ("--rule cluster --table z", "also an input"),
        ]:
            self.refused(f"round g z {flags}", words)

    def test_a_weight_a_hair_below_zero_is_none(self):
        self.write("z", "# cclp-solution 1\n-1e-12 1 2\n")
        self.assertEqual(self.result("round g z --rule cluster")["lp_value"], len(self.edges()))
