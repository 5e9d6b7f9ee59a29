import itertools
import json
import random

from tool import ToolTest


def partitions(n):
    labelings = [[]]
    for _ in range(n):
        labelings = [[*head, c] for head in labelings for c in range(max(head, default=-1) + 2)]
    return labelings


def cost_of(weights, labels):
    return sum(abs(w) for (u, v), w in weights.items() if (labels[u] == labels[v]) == (w < 0))


class Weighted(ToolTest):
    def instance(self, seed, n, missing):
        """Whole numbers, short decimals, long ones, and sizes that lie far apart."""
        draw = random.Random(seed)
        kinds = [
            lambda: draw.randint(-4, 6),
            lambda: round(draw.uniform(-2, 3), 2),
            lambda: draw.uniform(-2, 3),
            lambda: draw.uniform(-1, 1.5) * 10.0 ** draw.randint(-9, 9),
        ]
        pairs = list(itertools.combinations(range(n), 2))
        listed = {pair: kinds[seed % 4]() for pair in pairs if draw.random() < 0.75}
        rows = [f"e {u + 1} {v + 1} {weight!r}\n" for (u, v), weight in listed.items()]
        self.write("g", f"p edge {n} {len(rows)}\n" + "".join(rows))
        return {pair: listed.get(pair, missing) for pair in pairs}

    def test_hard_constraints_do_not_crowd_out_small_weights(self):
        for seed in range(12):
            draw = random.Random(seed)
            pairs = list(itertools.combinations(range(7), 2))
            weights = {pair: draw.randint(-5, 5) for pair in pairs}
            weights[0, 1], weights[2, 3], weights[1, 2] = 10**9, 10**12, -(10**15)
            self.write("g", "".join(f"{u} {v} {w}\n" for (u, v), w in weights.items()))
            optimum = min(cost_of(weights, labels) for labels in partitions(7))
            graph = "g --format edges --weighted"
            with self.subTest(seed):
                solved = self.result(f"solve {graph} --certificate c")
                self.assertEqual((solved["cost"], solved["lower_bound"]), (optimum, optimum))
                self.assertTrue(self.result(f"verify c {graph}")["optimal"])
                self.assertIn("lose over 1%", self.run_tool(f"lp {graph}").stderr)

    def test_a_constraint_that_only_a_large_cluster_could_break(self):
        """Each vertex of one path is repelled by its partner in another, and one pair ties them."""
        length, hard = 20, 10**12
        rows = [(u, u + 1, hard) for u in range(2 * length - 1)]
        rows += [(u, 2 * length - 1 - u, -1) for u in range(length - 1)]
        rows += [(0, length, hard), (length - 1, 2 * length - 1, hard)]  # so that nothing merges
        self.write("g", "MULTICUT\n" + "".join(f"{u} {v} {w}\n" for u, v, w in rows))
        solved = self.result("solve g --certificate c")
        self.assertEqual((solved["cost"], solved["lower_bound"]), (length - 1, length - 1))
        self.assertTrue(self.result("verify c g")["optimal"])
        certificate = json.loads(self.read("c"))
        certificate["parts"][0]["cap"] = "1"
        self.write("c", json.dumps(certificate))
        self.run_tool("verify c g", status=1)

    def test_a_certificate_holds_for_its_own_weights_only(self):
        for seed in (1, 2):
            self.instance(seed, 8, 0)
            self.result("solve g --weighted --missing 0 --certificate c")
            self.run_tool("verify c g --missing -1", status=1)
            certificate = json.loads(self.read("c"))
            proof = certificate["parts"][0]["proof"]
            while "duals" not in proof:
                proof = proof["apart"]
            proof["duals"] = " ".join(str(int(dual) // 2) for dual in proof["duals"].split())
            self.write("c", json.dumps(certificate))
            self.run_tool("verify c g --weighted --missing 0", status=1)

    def test_edits_are_the_pairs_that_cost(self):
        self.write("g", "a b 5\nb c 5\na c -1\nc d 1\nb d -3\n")
        edits = self.run_tool("solve g --weighted --missing 0 --output-format edits").stdout
        self.assertEqual(sorted(edits.splitlines()), ["a c", "c d"])

    def test_a_graph_whose_weights_are_all_zero(self):
        self.write("g", "MULTICUT\n0 1 0\n1 2 0\n")
        found = self.result("solve g --certificate c")
        self.assertEqual((found["vertices"], found["cost"], found["optimal"]), (3, 0, True))
        self.assertTrue(self.result("verify c g")["valid"])
