"""Each reason for which a checker refuses a certificate, on a case that has no other flaw."""

import json
import random
import resource
import signal
import time
from fractions import Fraction

from tool import ROOT, ToolTest, with_rule

UNIT = 2**22
STORED = ROOT / "tests" / "stored"
SLOW = ROOT / "tests" / "cases" / "proofs" / "slow_psd.json.gz"
# The path 0 - 1 - 2 costs 1, by one star at its middle.
LEAF = {"core": "0", "duals": f"0 {UNIT} 0", "stars": f"{UNIT} 2 1 0 2"}


class Bounds(ToolTest):
    def test_a_spare_vertex_that_the_graph_lacks(self):
        self.run_tool(f"solve {self.write('empty.gr', 'p cep 0 0')} --certificate c.json")
        self.write("c.json", json.dumps({**json.loads(self.read("c.json")), "spare": "-1"}))
        self.assertIn("spare", self.result("verify c.json empty.gr", status=1)["reason"])

    def test_more_threads_than_the_memory_limit_holds(self):
        self.run_tool("generate planted --n 300 -o g.gr")
        process = self.start(
            "solve g.gr --threads 1000 --max-rounds 1 --backend cpu",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 32, 1 << 32)),
        )
        errors = process.communicate()[1]
        self.assertEqual(process.returncode, 0, errors)

    def start_from(self, text, options=""):
        self.graph = f"{self.write('g', text)} {options}"
        self.result(f"solve {self.graph} --certificate c")
        self.certificate = json.loads(self.read("c"))

    def start_from_path(self):
        self.start_from("p cep 3 2\n1 2\n2 3\n")
        self.certificate |= {"atoms": "0 1 2", "nodes": "0 1 2", "spare": ""}
        self.certificate["parts"] = [{"size": "3", "proof": LEAF}]
        self.write("c", json.dumps(self.certificate))
        self.assertTrue(self.result("verify c g")["optimal"])

    def refuses(self, reason, **changes):
        self.write("bad", json.dumps(self.certificate | changes))
        self.assertIn(reason, self.result(f"verify bad {self.graph}", status=1)["reason"])

    def refuses_proof(self, reason, proof):
        self.refuses(reason, parts=[self.certificate["parts"][0] | {"proof": proof}])

    def test_claims(self):
        self.start_from_path()
        self.refuses("for another graph", graph_hash="0")
        self.refuses("the clustering costs 1, not 2", cost="2")
        self.refuses("gives a bound of 1, not", lower_bound="1.000000000000000000000000001")
        self.refuses('"labels" is missing, has the wrong length', labels="0 0")
        self.refuses("a number outside 0 to 2", labels="0 0 3")

    def test_reductions(self):
        self.start_from_path()
        self.refuses("differs too much from its atom", atoms="0 0 2")
        self.refuses("no twins or atoms join", nodes="0 0 1")
        self.refuses("too few twins to be spare", spare="1")
        self.refuses("spare vertex 0 is in a part", spare="0")
        self.refuses("part 0 is empty", parts=[{"size": "0"}])
        self.refuses("attract, but are not in one part", parts=[{"size": "2", "proof": LEAF}])
        self.start_from("p cep 2 1\n1 2\n")
        self.refuses("node 0 is empty", nodes="1 1")

    def test_leaves(self):
        self.start_from_path()
        for reason, changes in [
            ("a star is cut short", {"stars": f"{UNIT} 2 1 0"}),
            ("a star is cut short", {"stars": "1"}),
            ("a star repeats a node", {"stars": f"{UNIT} 2 1 0 0"}),
            ("leaves the core", {"stars": f"{UNIT} 2 1 0 3"}),
            ("leaves the core", {"core": "1"}),
            ('"stars" is missing', {"stars": "-1 2 1 0 2"}),
            ("rows differ in length", {"factor": "1 1"}),
            ("does not cover its stars", {"factor": "65536 0 65536"}),
            ("wrong size or shift", {"ellipsoid": "0 0 1 2"}),
            ("wrong size or shift", {"ellipsoid": "57 0 1 2" + " 0" * 9}),
            ("no permutation", {"ellipsoid": "0 0 1 1" + " 0" * 9}),
            ("an ellipsoid is too large", {"ellipsoid": "0 0 1 2" + " 0" * 9}),
            ("in the ellipsoid gains", {"ellipsoid": "56 0 1 2" + " 0" * 9, "duals": "0 1 0"}),
            ("does not cover its stars", {"duals": f"0 {UNIT - 1} 0"}),
            ("gains more than its duals", {"core": "3", "stars": "", "duals": "0 1 0"}),
        ]:
            self.refuses_proof(reason, LEAF | changes)

    def test_leaves_too_large_to_check(self):
        for leaves, options in (9000, ""), (3000, "--missing -2"):
            n, rows = leaves + 1, "".join(f"1 {v + 2}\n" for v in range(leaves))
            self.start_from(f"p cep {n} {leaves}\n{rows}", options)
            self.certificate |= {"nodes": " ".join(map(str, range(n))), "spare": ""}
            self.certificate |= {"parts": [{"size": str(n)}], "lower_bound": "1"}
            leaf = {"core": str(n), "stars": "", "duals": "0 " * n}
            self.refuses_proof("the duals are too large", leaf | {"duals": f"{2**54} " * n})
            self.refuses_proof("too large to search", leaf)

    def test_branches(self):
        self.start_from_path()
        branch = {"pair": "0 1", "penalty": "1", "together": LEAF, "apart": LEAF}
        for changes in {"pair": "1 0"}, {"pair": "0 2"}, {"penalty": "0"}:
            self.refuses_proof("an ascending pair with an edge, and a penalty", branch | changes)
        for penalty in "-1", str(2**20 + 1), "1 1":
            self.refuses_proof('"penalty" is missing', branch | {"penalty": penalty})
        self.refuses_proof("a branch is missing", branch | {"together": None})

    def test_weights(self):
        self.start_from("a b 1.4142135623730951\nb c 3.141592653589793\n", "--weighted")
        part = self.certificate["parts"][0]
        self.refuses("a weighted graph allows no reduction", nodes="0 0 1")
        self.refuses("a weighted graph allows no reduction", spare="0")
        self.refuses("a scale is not positive", parts=[part | {"scale": "0"}])
        self.refuses("the scaled weights are too large", parts=[part | {"scale": "1e30"}])
        self.refuses("the proof gives a bound of 0,", parts=[part | {"proof": "none"}])
        leaf = {"core": "3", "stars": "", "duals": "0 0 0"}
        self.refuses_proof("gains more than its duals", leaf)
        self.start_from(
            "".join(f"{u} {u + 1} 1.4142135623730951\n" for u in range(20)), "--weighted"
        )
        self.refuses_proof("too large to enumerate", "enumeration")


class Ratios(ToolTest):
    def setUp(self):
        super().setUp()
        self.cells = json.loads((STORED / "ratio.json").read_text())
        self.pointwise = json.loads((STORED / "pointwise.json").read_text())

    def with_plus_out(self, *pieces):
        lines = [line for line in self.pointwise["rule"] if not line.startswith("plus-out")]
        return with_rule(self.pointwise, lines + [f"plus-out {piece}" for piece in pieces])

    def test_claims(self):
        for certificate in self.cells, self.pointwise:
            for alpha in "0.999", "2":
                self.rejected(certificate | {"alpha": alpha}, "alpha is not in [1, 2)")
            self.rejected(certificate | {"rule_hash": "0"}, "the rule is not the one")
        self.rejected(self.pointwise | {"alpha": "1.4"}, "triangle x = (")
        self.rejected(self.cells | {"cells": self.cells["cells"][1:]}, "no cell covers")

    def test_grids_and_matrices(self):
        grid = self.cells["grid"]
        for points in [grid[0], grid[2], grid[1], *grid[3:]], [*grid[:-1], "0.9999"]:
            self.rejected(self.cells | {"grid": points}, "the grid does not ascend")
        order = range(len(grid) - 1)
        for entry in lambda i, j: int(i >= j) + 99 * (i == j), lambda i, j: int(i != j):
            matrix = [[str(entry(i, j)) for j in order] for i in order]
            self.rejected(self.cells | {"frequency_dual": matrix}, "not symmetric and positive")

    def test_a_failure_of_the_pairs_alone(self):
        """A +edge at x = 0 has no slack, so the least charge on it breaks (P)."""
        pieces = len(self.pointwise["grid"]["plus"]) - 1, len(self.pointwise["grid"]["minus"]) - 1
        function = {"plus": [["1"]] * pieces[0], "minus": [["0"]] * pieces[1]}
        kernel = {"matrix": [["1/1000000"]], "functions": [function]}
        self.rejected(self.pointwise | {"frequency_dual": kernel}, "degenerate triangles fails")

    def test_rules(self):
        thin = "0.50000000000000001"
        for reason, pieces in [
            ("overlaps", [f"[0, {thin}] 1", "(0.5, 1] 0"]),
            ("overlaps", ["[0, 0.5] 1", f"(0.5, {thin}] 1", "(0.5, 1] 0"]),
            ("do not meet exactly", ["[0, 0.5] 1", f"({thin}, 1] 0"]),
            ("rational polynomials", ["[0, 1] y^1.5"]),
            ("the probability leaves [0, 1]", ["[0, 0.5] 1.0000000000001", "(0.5, 1] 0"]),
        ]:
            self.rejected(self.with_plus_out(*pieces), reason)
        self.write("thin", "\n".join(self.with_plus_out(f"[0, {thin}] 1", "(0.5, 1] 0")["rule"]))
        self.refused("triangles --rule thin", "overlaps")

    def test_no_mutation_proves_less_than_the_gap_of_the_lp(self):
        """No rounding beats 4/3, so every such claim is false."""
        draw = random.Random(1)

        def shake(value):
            if isinstance(value, str):
                return str(Fraction(value) * Fraction(draw.choice([0, 9, 10, 10, 11, 30]), 10))
            if isinstance(value, dict):
                return {key: shake(item) for key, item in value.items()}
            return [shake(item) for item in value]

        for certificate in [self.cells, self.pointwise] * 30:
            key = draw.choice(["covariance_dual", "frequency_dual"])
            self.rejected(certificate | {"alpha": "1.333", key: shake(certificate[key])}, "")

    def test_a_slow_check_obeys_the_time_limit_and_signals(self):
        verdict = self.result("verify --time-limit 0.2", SLOW, status=1)
        self.assertEqual(verdict["stop_reason"], "time_limit")
        self.assertIn("stopped", verdict["reason"])
        process = self.start(f"verify {SLOW} --json")
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        self.assertEqual(json.loads(process.communicate()[0])["stop_reason"], "interrupted")

    def test_a_stopped_check_of_a_bound_proves_nothing(self):
        arguments = STORED / "k5.json", STORED / "k5.gr"
        self.assertIn(
            "stopped", self.result("verify --time-limit 0", *arguments, status=1)["reason"]
        )
