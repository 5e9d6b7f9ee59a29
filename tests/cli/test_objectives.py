"""Merges, constraints and modularity against brute force in rationals."""

import itertools
import json
import random
from fractions import Fraction

from test_exact_weights import cost_of, least_cost, mutate
from tool import DATA, ToolTest, needs_data

HARD = 10**9


class Exact(ToolTest):
    def write_graph(self, n, listed):
        rows = "".join(f"e {u + 1} {v + 1} {weight}\n" for (u, v), weight in listed.items())
        self.write("g", f"p edge {n} {len(listed)}\n{rows}")

    def solve(self, graph, options=""):
        """Returns the result, which the checker confirms, and the labels."""
        done = self.run_tool(f"solve {graph} {options} --certificate c --threads 1 --json")
        solved = json.loads(done.stdout, parse_float=Fraction)
        checked = json.loads(self.run_tool(f"verify c {graph} --json").stdout, parse_float=Fraction)
        for key in "cost", "optimal":
            self.assertEqual(checked[key], solved[key])
        self.assertLessEqual(abs(checked["lower_bound"] - solved["lower_bound"]), 1e-13)
        return solved, json.loads(self.read("c"))["labels"].split()

    def assert_no_mutation_beats(self, graph, optimum, draw):
        for _ in range(4):
            certificate = json.loads(self.read("c"))
            certificate["lower_bound"] = str(optimum + Fraction(1, 10**20))
            mutate(draw, certificate)
            self.write("m", json.dumps(certificate))
            self.assertIn(self.run_tool(f"verify m {graph}", status=None).returncode, (1, 2))


class Merges(Exact):
    def test_sparse_graphs_and_constraints(self):
        merged = 0
        for seed in range(300):
            draw, n = random.Random(seed), 5 + seed % 5
            pairs = list(itertools.combinations(range(n), 2))
            digits = draw.choice([0, 2, 17])
            listed = {p: round(draw.uniform(-3, 4), digits) for p in draw.sample(pairs, n + 3)}
            missing, side = 0, [draw.randrange(3) for _ in range(n)]
            if seed % 2:
                missing = draw.choice([0, -1, -0.3, -0.12345678901234566])
                for u, v in draw.sample(pairs, 4):
                    listed[u, v] = "inf" if side[u] == side[v] else "-inf"
            self.write_graph(n, listed)
            exact = {"inf": HARD, "-inf": -HARD}
            texts = {pair: str(listed.get(pair, missing)) for pair in pairs}
            weights = {pair: Fraction(exact.get(text, text)) for pair, text in texts.items()}
            optimum, graph = least_cost(n, weights), f"g --weighted --missing={missing}"
            with self.subTest(seed):
                solved, labels = self.solve(graph, "--exact")
                self.assertEqual((cost_of(weights, labels), solved["optimal"]), (optimum, True))
                merged += "targets" in self.read("c")
                self.assert_no_mutation_beats(graph, optimum, draw)
                solved, labels = self.solve(graph, "--time-limit 0")
                self.assertLessEqual(solved["lower_bound"], optimum)
                self.assertLess(cost_of(weights, labels), HARD)
        self.assertGreater(merged, 200)

    def test_a_merge_without_a_reason_is_refused(self):
        self.write_graph(3, {(0, 1): 2, (1, 2): 3, (0, 2): -4})
        for missing, targets in (0, "1 1 2"), (0, "2 1 2"):
            self.solve(f"g --weighted --missing {missing}")
            claim = json.loads(self.read("c")) | {"version": 4, "merges": [{"targets": targets}]}
            self.write("m", json.dumps(claim))
            verdict = self.result(f"verify m g --weighted --missing {missing}", status=1)
            self.assertIn("nothing shows that node 0 can be merged", verdict["reason"])

    def test_a_contradiction_names_its_chain(self):
        self.write("g", "a b inf\nb c Inf\nc d 1\nc e +inf\na e -inf\n")
        self.refused("solve g --weighted", "'a' - 'b' - 'c' - 'e'", "contradict")
        self.write("g", "a b inf\nb a -inf\nb c 1\n")
        self.refused("solve g --weighted", "'a', 'b'", "both inf and -inf")

    def test_constraints_survive_conversion_and_a_start_that_breaks_them(self):
        self.write("g", "a b inf\nb c 2\na c -inf\nc d 1\n")
        self.run_tool("convert g --weighted -o copy.csv")
        self.assertIn("a,c,-inf", self.read("copy.csv"))
        self.write("one", "a 1\nb 1\nc 1\nd 1\n")
        self.assertEqual(self.result("cost copy.csv one")["broken_constraints"], 1)
        self.assertEqual(self.result("solve copy.csv --initial one --time-limit 0")["cost"], 2)

    def test_cycles_prove_a_grid(self):
        draw, side = random.Random(1), 24
        steps = [(u, u + 1) for u in range(side**2) if (u + 1) % side]
        steps += [(u, u + side) for u in range(side**2 - side)]
        self.write_graph(side**2, {pair: draw.choice([-5, -4, 4, 5, 6]) for pair in steps})
        solved, _ = self.solve("g --weighted --missing 0", "--max-rounds 6")
        self.assertLess(solved["gap"], 0.01)


class Potts(Exact):
    def test_every_listed_weight_counts(self):
        for seed in range(120):
            draw, n = random.Random(seed), 3 + seed % 5
            pairs = list(itertools.combinations(range(n), 2))
            values = draw.choice([["-1", "1"], ["-1", "0", "1", "-0.5", "2"]])
            chosen = draw.sample(pairs, draw.choice([len(pairs), n]))
            listed = {pair: draw.choice(values) for pair in chosen}
            self.write_graph(n, listed)
            resolution = draw.choice(["0.1", "0.5", "1"])
            weights = {p: Fraction(listed.get(p, 0)) - Fraction(resolution) for p in pairs}
            most = sum(max(weight, 0) for weight in weights.values())
            graph = "g --weighted " + draw.choice(["", "--missing 0"])
            with self.subTest(seed):
                solved, labels = self.solve(graph, f"--objective cpm --resolution {resolution}")
                self.assertEqual(solved["cpm"], most - cost_of(weights, labels))
                self.assertEqual(solved["cpm_bound"], most - least_cost(n, weights))

    def test_a_sum_beyond_the_range_of_weights_is_no_contradiction(self):
        self.write("g", "a b 9e14\na b 9e14\nb c 1\nc d 1\n")
        self.write("labels", "a 0\nb 0\nc 1\nd 1\n")
        answer = self.result("explain g labels c d --weighted --repeats sum")
        self.assertEqual((answer["possible"], answer["margin"]), (True, 1))


class Modularity(Exact):
    def test_small_graphs(self):
        for seed in range(150):
            draw, n = random.Random(seed), 4 + seed % 6
            pairs = list(itertools.combinations(range(n), 2))
            size = [lambda d: 1, lambda d: d.randint(1, 9) / 2, lambda d: d.random() ** 9][seed % 3]
            listed = {pair: size(draw) for pair in draw.sample(pairs, draw.randint(2, n + 2))}
            self.write_graph(n, listed)
            resolution = draw.choice(["1", "1", "0.5", "2.25", "0"])
            edges = {pair: Fraction(str(weight)) for pair, weight in listed.items()}
            k = [sum(w for pair, w in edges.items() if u in pair) for u in range(n)]
            null = Fraction(resolution) / sum(k)
            weights = {(u, v): edges.get((u, v), 0) - null * k[u] * k[v] for u, v in pairs}
            most = 2 * sum(max(w, 0) for w in weights.values()) - null * sum(d * d for d in k)
            best = (most - 2 * least_cost(n, weights)) / sum(k)
            graph = "g --weighted --missing 0"
            with self.subTest(seed):
                options = f"--objective modularity --resolution {resolution} --max-rounds 8"
                solved, labels = self.solve(graph, options)
                reached = (most - 2 * cost_of(weights, labels)) / sum(k)
                self.assertTrue(0 <= solved["modularity"] - reached < 1e-13)
                self.assertTrue(best <= solved["modularity_bound"] < best + Fraction(1, 1000))
                self.assertTrue(reached == best or not solved["optimal"])
                self.assertTrue(solved["optimal"] or seed % 3 == 2)
                self.assert_no_mutation_beats(graph, 1 - best, draw)

    def test_a_graph_too_large_for_whole_sizes(self):
        self.run_tool("generate planted --n 6000 --clusters 60 --p 0.1 --q 0.0002 -o g")
        solved, _ = self.solve("g", "--objective modularity --max-rounds 1 -o labels")
        self.assertTrue(0.8 < solved["modularity"] < solved["modularity_bound"] < 1)
        scored = self.result("cost g labels --objective modularity")
        self.assertEqual(scored["modularity"], float(solved["modularity"]))

    def test_graphs_that_have_no_modularity(self):
        self.write("g", "a b 1\nb c -2\n")
        self.refused("solve g --weighted --objective modularity", "'b', 'c'")
        self.write("g", "a b 1\nb c 1\na c -1\nc d 2\n")
        self.refused("solve g --weighted --objective modularity --repeats sum", "'a', 'c'")
        self.write("g", "p cep 2 0\n")
        self.refused("solve g --objective modularity", "no edge")

    @needs_data
    def test_a_published_optimum(self):
        solved = self.result("solve --objective modularity", DATA / "modularity" / "dolphins.txt")
        self.assertEqual(
            (round(solved["modularity_bound"], 6), solved["optimal"]), (0.528519, True)
        )
