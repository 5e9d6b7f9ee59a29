import copy
import functools
import json
import random
import re
from fractions import Fraction
from math import comb

from tool import ROOT, ToolTest, with_rule


def shipped(name):
    return json.loads((ROOT / "examples" / f"{name}.json").read_text())


def exact(formula, names):
    code = re.sub(r"[\d.]+", r"F('\g<0>')", formula).replace("^", "**")
    return eval(code, {"F": Fraction, **names})


def chance(certificate, kind, x):
    names = {"x": x, "y": 1 - x}
    for line in certificate["rule"][1:]:
        if line.startswith("param"):
            names[line.split()[1]] = Fraction(line.split()[2])
        elif piece := re.fullmatch(kind + r" [\[(].*?, (.*?)([\])]) (.*)", line):
            end = exact(piece[1], names)
            if x < end or (x == end and piece[2] == "]"):
                return exact(piece[3], names)


class Pair:
    """A pair as docs/proof.md defines it."""

    def __init__(self, certificate, sign, x):
        self.plus, self.y = sign == "plus", 1 - x
        kinds = ("plus-out", "plus-in") if self.plus else ("minus", "minus")
        self.chance = [chance(certificate, kind, x) for kind in kinds]
        self.shares_draw = self.plus and "draw shared" in certificate["rule"]
        alpha = Fraction(certificate["alpha"])
        share = x * x if self.plus else (1 + 2 * x) * (1 - x) / 2
        self.budget = alpha / (1 - alpha / 2) * share / (1 + x)
        grid = [Fraction(point) for point in certificate["grid"][sign]]
        at = next(i for i in range(len(grid) - 1) if x <= grid[i + 1])
        t = (x - grid[at]) / (grid[at + 1] - grid[at])
        self.kernels = {
            key: (
                certificate[key]["matrix"],
                [bernstein(function[sign][at], t) for function in certificate[key]["functions"]],
            )
            for key in ("covariance_dual", "frequency_dual")
            if key in certificate
        }

    def joining_draws(self, in_set):
        return (1 - self.chance[1], 1) if in_set else (0, self.chance[0])

    def kernel(self, key, other):
        if key not in self.kernels:
            return 0
        matrix, own = self.kernels[key]
        return sum(
            Fraction(entry) * own[i] * other.kernels[key][1][j]
            for i, row in enumerate(matrix)
            for j, entry in enumerate(row)
            if entry != "0"
        )

    def charge(self, other, p):
        covariance = p - self.y * other.y
        return 2 * (
            self.kernel("covariance_dual", other) * covariance
            + self.kernel("frequency_dual", other)
        )


def bernstein(row, t):
    n = len(row) - 1
    return sum(Fraction(c) * comb(n, k) * t**k * (1 - t) ** (n - k) for k, c in enumerate(row))


def pair_margin(a):
    joins = a.y * a.chance[1] + (1 - a.y) * a.chance[0]
    return 2 * (a.budget - (1 - joins if a.plus else joins)) - a.charge(a, a.y)


def pivot_margin(a, b, opposite, p):
    margin = -a.charge(b, p)
    for i, j, odds in [(1, 1, p), (1, 0, a.y - p), (0, 1, b.y - p), (0, 0, 1 - a.y - b.y + p)]:
        qa, qb = a.chance[i], b.chance[j]
        both = qa * qb
        if a.shares_draw and b.shares_draw:
            starts, ends = zip(a.joining_draws(i), b.joining_draws(j), strict=True)
            both = max(min(ends) - max(starts), 0)
        cost = qa + qb - 2 * both if opposite.plus else both
        margin += odds * ((qa + qb - both) * opposite.budget - cost)
    return margin


def least_margin(certificate, triangles=600):
    """The certified inequalities at random rational points, in exact arithmetic."""
    draw = random.Random(1)
    pair = functools.cache(functools.partial(Pair, certificate))
    points = [Fraction(k, 47) for k in range(48)] + [Fraction(1, 2), Fraction(2, 5)]
    least = min(pair_margin(pair(sign, x)) for sign in ("plus", "minus") for x in points)
    while triangles:
        # The triangles that bind are mostly flat, which chance alone would miss.
        x = draw.choices(points, k=2)
        x.append(draw.choice([min(sum(x), Fraction(1)), draw.choice(points)]))
        a, b, c = (pair(draw.choice(["plus", "plus", "minus"]), own) for own in x)
        low = max(0, a.y + b.y - 1, a.y + c.y - 1, b.y + c.y - 1)
        high = min(a.y, b.y, c.y)
        if low <= high:
            triangles -= 1
            p = low + (high - low) * draw.choice([0, 1, Fraction(draw.randrange(100), 100)])
            sides = (a, b, c), (a, c, b), (b, c, a)
            least = min(least, sum(pivot_margin(*three, p) for three in sides))
    return least


def with_notch(certificate, start, height):
    """Raises plus-out, which is 0 beyond `start`, to `height` on an interval 10^-7 wide."""
    rule = certificate["rule"]
    at = rule.index(f"plus-out ({start}, 1] 0")
    notch = [
        f"plus-out ({start}, 0.6123456] 0",
        f"plus-out (0.6123456, 0.6123457] {height}",
        "plus-out (0.6123457, 1] 0",
    ]
    return with_rule(certificate, rule[:at] + notch + rule[at + 1 :])


class Prove(ToolTest):
    def assert_holds_and_is_tight(self, certificate, within="0.01"):
        verdict = self.result("verify " + self.write("good", json.dumps(certificate)))
        self.assertAlmostEqual(verdict["alpha"], float(certificate["alpha"]))
        self.assertGreaterEqual(least_margin(certificate), 0)
        lowered = {**certificate, "alpha": str(Fraction(certificate["alpha"]) - Fraction(within))}
        self.rejected(lowered, "fails")
        return lowered

    def test_the_published_kernel(self):
        self.assertEqual(shipped("pivot-1.3865")["alpha"], "1.3865")
        self.assert_holds_and_is_tight(shipped("pivot-1.3865"))

    def test_the_best_certificate(self):
        best = shipped("pivot-best")
        self.assertEqual(self.result("verify", ROOT / "examples/pivot-best.json")["alpha"], 1.34)
        self.assertGreaterEqual(least_margin(best), 0)

    def test_a_sweep_proves_each_setting(self):
        rule = ROOT / "tests/cases/cubic.rule"
        self.run_tool("sweep --analysis prove --kernel-degree 3 --vary k=0.5,1 -o s --rule", rule)
        rows = [line.split(",") for line in self.read("s").splitlines() if line[0].isdigit()]
        alone = self.result("prove --kernel-degree 3 --set k=1 --certificate c --rule", rule)
        self.assertEqual(float(rows[1][2]), alone["alpha"])
        self.assertLess(float(rows[0][2]), alone["alpha"] - 0.01)
        self.assertIn("param k 1", json.loads(self.read("c"))["rule"])
        self.refused(f"prove --set j=1 --rule {rule}", "no parameter 'j'")

    def test_the_certificate_of_coarser_knots(self):
        best = shipped("pivot-shared")
        self.assertLessEqual(Fraction(best["alpha"]), Fraction("1.3427"))
        lowered = self.assert_holds_and_is_tight(best, within="0.005")
        self.assertLess(least_margin(lowered), 0)

    def test_the_best_certificate_needs_its_shared_draw(self):
        best = shipped("pivot-shared")
        forged = with_rule(best, [line.replace("shared", "independent") for line in best["rule"]])
        self.assertLess(least_margin(forged), 0)
        self.rejected(forged, "fails")

    def test_a_narrow_violation_of_a_shared_draw(self):
        best = shipped("pivot-shared")
        forged = with_notch(best, "0.55", "0.3")
        self.assertGreaterEqual(least_margin(forged), 0)
        self.rejected(forged, "0.612345")

    def test_the_best_certificate_for_independent_coins(self):
        self.assertLessEqual(Fraction(shipped("pivot-1.3703")["alpha"]), Fraction("1.3703"))
        lowered = self.assert_holds_and_is_tight(shipped("pivot-1.3703"))
        self.assertLess(least_margin(lowered), 0)

    def test_named_rules_are_proved(self):
        for options, target in [
            ("pivot-1.3865 --kernel-degree 6", 1.373),
            ("pivot-1.485 --basis piecewise --kernel-degree 3", 1.478),
        ]:
            self.assertLessEqual(
                self.result(f"prove --certificate c --rule {options}")["alpha"], target
            )
            self.assert_holds_and_is_tight(json.loads(self.read("c")))

    def test_a_tuned_rule_is_proved_and_rounds(self):
        found = self.result("prove --optimize --pieces 4 --kernel-degree 4 -o r --certificate c")
        self.assertLess(found["alpha"], 1.3865)
        self.assertEqual(self.result("verify c")["rule"], self.read("r").splitlines())
        self.run_tool("generate line-graph --n 8 -o g --solution z")
        self.assertGreaterEqual(self.result("round g z --rule r")["best_cost"], 107)
        tried = self.result("solve g --rule r --time-limit 2")
        self.assertEqual(tried["cost"], 107)

    def test_a_tuned_rule_keeps_its_shared_draw(self):
        found = self.result(
            "prove --optimize --rule pivot-shared --pieces 4 --kernel-degree 4 --rounds 12",
            *["-o", "r", "--certificate", "c"],
        )
        self.assertLess(found["alpha"], 1.3703)
        self.assertIn("draw shared", self.read("r"))
        self.assert_holds_and_is_tight(json.loads(self.read("c")))
        # The heaviest rows mix to no slack without their charges, so each is nearly tight.
        for row in found["binding"]:
            self.assertEqual(len(row["signs"]), len(row["x"]))
            self.assertAlmostEqual(row["alpha"], found["sampled_alpha"], delta=2e-3)
        self.assertGreater(len(found["binding"]), 1)

    def test_curves_that_cross_and_turn(self):
        """Nothing may be assumed of which of two thresholds is the lesser."""
        lines = [
            "# cclp-rule 1",
            "draw shared",
            "plus-in [0, 0.5] 1",
            "plus-in (0.5, 1] 1 - 4 * (x - 0.5) * y",
            "plus-out [0, 0.5] 1 - 2 * x",
            "plus-out (0.5, 1] 0",
            "minus [0, 1] y",
        ]
        self.write("r", "\n".join(lines))
        self.result("prove --rule r --kernel-degree 3 --certificate c")
        self.assert_holds_and_is_tight(json.loads(self.read("c")))

    def test_a_kernel_that_is_not_psd(self):
        for key in ("covariance_dual", "frequency_dual"):
            forged = shipped("pivot-1.3703")
            matrix = forged[key]["matrix"]
            matrix[0][1] = matrix[1][0] = "1.000000000001"
            self.rejected(forged, "positive semidefinite")

    def test_narrow_violations_that_sampling_misses(self):
        good = shipped("pivot-1.3865")
        in_rule = with_notch(good, "0.5", "1")
        # A continuous bump, which is zero at both ends of its interval.
        in_kernel = copy.deepcopy(good)
        in_kernel["grid"]["minus"] = ["0", "0.6123456", "0.6123457", "1"]
        in_kernel["covariance_dual"]["functions"][0]["minus"] = [["0"], ["0", "0.3", "0"], ["0"]]
        for forged in (in_rule, in_kernel):
            self.assertGreaterEqual(least_margin(forged), 0)
            self.rejected(forged, "0.612345")

    def test_what_cannot_be_proved(self):
        self.refused("prove --rule cluster", "pivot")
        self.write("root", "# cclp-rule 1\nplus-in [0,1] 1\nplus-out [0,1] y^0.5\nminus [0,1] y\n")
        self.refused("prove --rule root", "polynomials")
        self.write("never", "# cclp-rule 1\nplus-in [0,1] 0\nplus-out [0,1] 0\nminus [0,1] 0\n")
        found = self.result("prove --rule never --certificate c", status=1)
        self.assertEqual((found["proved"], found["alpha"]), (False, None))
        self.assertFalse((self.folder / "c").exists())
