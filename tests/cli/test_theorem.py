"""The rounding that proof/Statement.v defines is the one that the tool runs."""

import json
import re
from fractions import Fraction

from tool import ROOT, ToolTest

EXAMPLE = (ROOT / "proof" / "Example.v").read_text()
TRIALS = 8_000_000
# A cost lies in [0, 6], so its deviation is at most 3. This is five standard errors of the mean.
TOLERANCE = 5 * 3 / TRIALS**0.5


def proved_cost(name):
    top, bottom = re.search(rf"Example {name} :[^=]*== (\d+) # (\d+)\.", EXAMPLE).groups()
    return float(Fraction(int(top), int(bottom)))


class Theorem(ToolTest):
    def mean(self, rule):
        sets = re.findall(r"\(([\d.]+), \[([\d; ]+)\]%nat\)", EXAMPLE)
        lines = [f"{weight} {members.replace(';', '')}\n" for weight, members in sets]
        self.write("z", "# cclp-solution 1\n" + "".join(lines))
        self.write("graph.txt", "0 1\n0 2\n0 3\n1 2\n")
        return self.result(f"round graph.txt z --rule {rule} --trials {TRIALS}")["mean_cost"]

    def test_trials_have_the_means_that_coq_computes(self):
        lines = json.loads((ROOT / "proof" / "small.json").read_text())["rule"]
        shared = self.write("shared.rule", "\n".join(lines))
        self.assertAlmostEqual(self.mean("cluster"), proved_cost("cluster_cost"), delta=TOLERANCE)
        self.assertAlmostEqual(self.mean(shared), proved_cost("pivot_cost"), delta=TOLERANCE)

        coins = self.write("coins.rule", "\n".join(lines).replace("shared", "independent"))
        self.assertNotAlmostEqual(self.mean(coins), proved_cost("pivot_cost"), delta=TOLERANCE)

    def test_verify_accepts_the_small_certificate_too(self):
        self.assertTrue(self.result("verify", ROOT / "proof" / "small.json")["valid"])
