"""Weighted solves and their certificates against brute force in rationals."""

import itertools
import json
import math
import random
from fractions import Fraction

from tool import ROOT, ToolTest

CASES = ROOT / "tests" / "cases" / "proofs"


def least_cost(n, weights):
    unit = math.lcm(*(weight.denominator for weight in weights.values()))
    whole = {pair: int(weight * unit) for pair, weight in weights.items()}
    gain, best = [0] * 2**n, [0] * 2**n
    for mask in range(1, 2**n):
        top = mask.bit_length() - 1
        rest = others = mask ^ 1 << top
        gain[mask] = gain[others] + sum(whole[u, top] for u in range(top) if others >> u & 1)
        best[mask] = gain[mask]
        while rest:
            best[mask] = max(best[mask], gain[mask ^ rest] + best[rest])
            rest = rest - 1 & others
    return Fraction(sum(max(weight, 0) for weight in whole.values()) - best[-1], unit)


def cost_of(weights, labels):
    return sum(abs(w) for (u, v), w in weights.items() if (labels[u] == labels[v]) == (w < 0))


def random_sizes(draw, kind):
    few = [draw.uniform(0.1, 2) for _ in range(2)]
    return [
        lambda: draw.uniform(0.001, 1000),
        lambda: round(draw.uniform(0.01, 3), 2),
        lambda: draw.choice([*few, 1 / 3, 2 / 3, 0.1, 0.2, 0.3]),  # these make ties
        lambda: draw.uniform(1, 9) * 10.0 ** draw.randint(-17, 14),
        lambda: draw.choice([1e15, 1e-17, 1, 0.07, 2.0**49, 1000000000000.006]),
    ][kind]


class ExactWeights(ToolTest):
    def random_graph(self, seed, n):
        """Writes a graph. Returns its arguments, and the exact weight of every pair."""
        draw = random.Random(seed)
        size = random_sizes(draw, seed % 5)
        missing, repeats = draw.choice([0, -size(), size()]), draw.choice(["sum", "sum", "mean"])
        weights, rows = {}, []
        for u, v in itertools.combinations(range(n), 2):
            values = [draw.choice([-1, 1]) * size() for _ in range(draw.choice([0, 1, 1, 1, 2]))]
            if len(values) == 2 and draw.random() < 0.5:
                values.append(-values[0])
            rows += [f"e {u + 1} {v + 1} {value!r}\n" for value in values]
            exact = [Fraction(repr(value)) for value in values or [missing]]
            weights[u, v] = sum(exact) / (len(exact) if repeats == "mean" else 1)
        self.write("g", f"p edge {n} {len(rows)}\n" + "".join(rows))
        return f"g --weighted --missing={missing!r} --repeats {repeats}", weights

    def exactly(self, command, **options):
        done = self.run_tool(f"{command} --json --threads 1", **options)
        return json.loads(done.stdout, parse_float=Fraction)

    def solve(self, graph, weights, options=""):
        solved = self.exactly(f"solve {graph} --certificate c --trials 8 --backend cpu {options}")
        cost = cost_of(weights, json.loads(self.read("c"))["labels"].split())
        self.assertTrue(0 <= cost - solved["cost"] <= cost / 10**14)
        checked = self.exactly(f"verify c {graph}")
        for key in "cost", "lower_bound", "optimal":
            self.assertEqual(checked[key], solved[key])
        return solved, cost

    def test_small_graphs_are_proved_at_their_optimum(self):
        for seed in range(3000):
            n = 2 + seed // 5 % 8
            graph, weights = self.random_graph(seed, n)
            optimum = least_cost(n, weights)
            with self.subTest(seed):
                solved, cost = self.solve(graph, weights, "--exact")
                self.assertEqual((cost, solved["optimal"]), (optimum, True))
                self.assertLessEqual(solved["lower_bound"], optimum)
                if seed % 7 == 0:
                    self.assertLessEqual(self.exactly(f"lp {graph}")["lower_bound"], optimum)

    def test_long_weights_are_proved_past_the_reach_of_enumeration(self):
        for seed, missing in enumerate([-0.3, -0.2718281828459045, -1, 0] * 2):
            draw = random.Random(seed)
            pairs = list(itertools.combinations(range(24), 2))
            listed = {(u, v): draw.uniform(-1, 2) for u, v in pairs if v - u < 4}
            self.write("g", "".join(f"{u} {v} {w!r}\n" for (u, v), w in listed.items()))
            weights = {pair: Fraction(repr(listed.get(pair, missing))) for pair in pairs}
            solved, _ = self.solve(f"g --weighted --missing {missing}", weights, "--exact")
            self.assertTrue(solved["optimal"])
            self.assertNotIn("enumeration", self.read("c"))

    def test_no_mutated_certificate_proves_a_falsehood(self):
        verdicts = []
        for seed in range(150):
            draw, n = random.Random(seed), 5 + seed % 3
            graph, weights = self.random_graph(seed, n)
            if seed % 3 == 0:
                weights = {pair: Fraction(draw.choice([-1, 1])) for pair in weights}
                rows = [f"{u + 1} {v + 1}\n" for (u, v), w in weights.items() if w > 0]
                graph = self.write("g", f"p cep {n} {len(rows)}\n" + "".join(rows))
            optimum = least_cost(n, weights)
            self.solve(graph, weights)
            for _ in range(8):
                certificate = json.loads(self.read("c"))
                # A claim above the optimum is false whatever else is changed.
                excess = draw.choice([0, optimum / 10**25, optimum / 1000])
                certificate["lower_bound"] = str(optimum + excess)
                for _ in range(draw.randint(1, 3)):
                    mutate(draw, certificate)
                self.write("m", json.dumps(certificate))
                done = self.run_tool(f"verify m {graph} --json --threads 1", status=None)
                self.assertIn(done.returncode, (0, 1, 2))
                verdicts.append(done.returncode)
                if done.returncode == 0:
                    verdict = json.loads(done.stdout, parse_float=Fraction)
                    self.assertLessEqual(Fraction(certificate["lower_bound"]), optimum)
                    cost = cost_of(weights, certificate["labels"].split())
                    self.assertTrue(cost == optimum or not verdict["optimal"])
        self.assertGreater(min(verdicts.count(0), verdicts.count(1)), 50)

    def test_repeats_that_cancel(self):
        self.assertEqual(self.result("solve", CASES / "cancel.multicut")["lower_bound"], 0.07)
        verdict = self.result("verify", CASES / "cancel.json", CASES / "cancel.multicut", status=1)
        self.assertIn("the proof gives a bound of", verdict["reason"])

    def test_labels_that_cost_a_little_more_than_their_anchor(self):
        for name in "falseopt_small", "falseopt_int":
            verdict = self.result("verify", CASES / f"{name}.json", CASES / f"{name}.multicut")
            self.assertFalse(verdict["optimal"])

    def test_a_printed_bound_does_not_round_up(self):
        printed = self.run_tool("solve", CASES / "roundup.multicut").stdout
        bound = Fraction(printed.split("lower_bound")[1].split()[0])
        self.assertTrue(10**12 <= bound <= Fraction("1000000000000.006"))

    def test_a_missing_weight_beside_long_ones(self):
        solved = self.result("solve --weighted --missing -0.3 --exact", CASES / "open3.txt")
        self.assertEqual((solved["lower_bound"], solved["optimal"]), (0.3, True))

    def solve_path(self, weights):
        """The best clusterings of a path whose other pairs repel are its heaviest matchings."""
        self.write("g.txt", "".join(f"v{u} v{u + 1} {w!r}\n" for u, w in enumerate(weights)))
        exact = [Fraction(repr(weight)) for weight in weights]
        before, best = 0, 0
        for weight in exact:
            before, best = best, max(best, before + weight)
        result = self.exactly("solve g.txt --weighted --missing=-10 --certificate c")
        certificate = json.loads(self.read("c"))
        self.assertEqual(result["stop_reason"], "optimal")
        self.assertEqual(Fraction(certificate["lower_bound"]), sum(exact) - best)
        self.assertTrue(self.exactly("verify c g.txt --weighted --missing=-10")["optimal"])
        return certificate

    def test_ties_and_near_ties_in_a_large_part_are_settled(self):
        for seed in range(20):
            draw = random.Random(seed)
            steps = [draw.choice([0, 0, 1e-13, 3e-15]) for _ in range(22 + seed)]
            self.solve_path([2**0.5 + step for step in steps])

    def test_forged_cases_are_rejected(self):
        text = json.dumps(self.solve_path([2**0.5] * 24))

        def verdict(forge):
            certificate = json.loads(text)
            forge(certificate["parts"][0])
            self.write("bad", json.dumps(certificate))
            return self.run_tool("verify bad g.txt --weighted --missing=-10", status=None)

        def swap_sides(case):
            case["apart"], case["together"] = case["together"], case["apart"]

        def keep_one_side(case):
            while "decide" in case:
                case.pop("decide")
                case.update(case["apart"])

        self.assertEqual(verdict(lambda case: None).returncode, 0)
        self.assertIn("does not belong", verdict(swap_sides).stdout)
        for forge in (
            keep_one_side,
            lambda case: case.pop("apart"),
            lambda case: case.update(decide="0 99"),
        ):
            self.assertNotEqual(verdict(forge).returncode, 0)


def mutate(draw, node):
    """Changes one number in some string, or drops or swaps something on the way to it."""
    keys = list(node) if isinstance(node, dict) else list(range(len(node)))
    keys = [key for key in keys if key not in ("format", "version", "graph_hash", "lower_bound")]
    if not keys:
        return
    key = "parts" if "parts" in keys and draw.random() < 0.7 else draw.choice(keys)
    if draw.random() < 0.03:
        del node[key]
    elif isinstance(node[key], bool):
        node[key] = not node[key]
    elif not isinstance(node[key], str):
        mutate(draw, node[key])
    elif (words := node[key].split()) and words[at := draw.randrange(len(words))].isdigit():
        old = int(words[at])
        words[at] = str(draw.choice([0, 1, old // 2, max(old - 1, 0), old + 1, old * 2, 2**53]))
        node[key] = " ".join(words)
