import array
import ast
import copy
import csv
import json
import random
import subprocess
import time
from fractions import Fraction
from xml.etree import ElementTree

from tool import ToolTest, with_rule

COARSE = "0 0.1 0.3 0.4 0.5 0.6 0.8 0.95 1\n"


def least_sampled_margin(certificate, long, samples=30000):
    """The certified inequality for pivot-1.485 at random triangles, from its definition."""
    grid = [float(x) for x in certificate["grid"]]
    dual_a, dual_b = (
        [[float(Fraction(entry)) for entry in row] for row in certificate[key]]
        for key in ("covariance_dual", "frequency_dual")
    )
    scale = 1.485 / (1 - 1.485 / 2)
    draw = random.Random(1)

    def chance(plus, x, in_set):
        return 1 - x * x if not plus else 1 if x <= 0.4 else in_set if x <= long else 1 - x

    least = 1
    for _ in range(samples):
        cell = [draw.randrange(len(grid) - 1) for _ in range(3)]
        x = [
            grid[i] + (grid[i + 1] - grid[i]) * draw.choice([1e-6, draw.random(), 1 - 1e-6])
            for i in cell
        ]
        plus = [draw.random() < 0.7 for _ in range(3)]
        ends = max(0, 1 - sum(x) + max(x)), 1 - max(x)
        for p in ends if ends[0] <= ends[1] else ():
            margin = 0
            for a, b, c in [(0, 1, 2), (0, 2, 1), (1, 2, 0)]:
                budget = x[c] ** 2 if plus[c] else (1 + 2 * x[c]) * (1 - x[c]) / 2
                ya, yb = 1 - x[a], 1 - x[b]
                for in_a, in_b, odds in [
                    (1, 1, p),
                    (1, 0, ya - p),
                    (0, 1, yb - p),
                    (0, 0, 1 - ya - yb + p),
                ]:
                    qa, qb = chance(plus[a], x[a], in_a), chance(plus[b], x[b], in_b)
                    cost = qa + qb - 2 * qa * qb if plus[c] else qa * qb
                    margin += odds * ((qa + qb - qa * qb) * scale * budget / (1 + x[c]) - cost)
                margin -= 2 * (dual_a[cell[a]][cell[b]] * (p - ya * yb) + dual_b[cell[a]][cell[b]])
            least = min(least, margin + 1e-12)
    return least


class Triangles(ToolTest):
    def test_reference_values(self):
        table = self.result("triangles --rule pivot-1.56 --table t.csv --plot t.svg")
        self.assertAlmostEqual(table["best_alpha"], 14 / 9, places=7)
        worst = table["worst_triangle"]
        self.assertEqual((worst["signs"], worst["x"], worst["p"]), ("+++", [0.4] * 3, 0.2))
        self.assertAlmostEqual(table["patterns"][1]["best_alpha"], 1.55408, places=5)
        self.assertEqual(table["patterns"][1]["x"], [0.4, 0.4, 0.8])
        rows = list(csv.DictReader(self.read("t.csv").splitlines()))
        self.assertAlmostEqual(max(float(row["best_alpha"]) for row in rows), 14 / 9)
        ElementTree.fromstring(self.read("t.svg"))
        for rule in ("pivot-1.485", "pivot-1.485-linear"):
            table = self.result("triangles --alpha 1.485 --rule", rule)
            self.assertAlmostEqual(table["best_alpha"], 1.564, places=3)
            self.assertLess(table["least_slack"], 0)

    def test_matrices_of_a_line_graph(self):
        self.run_tool("generate line-graph --n 6 -o g --solution z")
        self.result("triangles g z --rule pivot-1.56 --alpha 1.56 --matrices m_ --table t.csv")
        rows = csv.DictReader(self.read("t.csv").splitlines())
        self.assertEqual(sum(int(row["triangles"]) for row in rows), 15 * 14 * 13 // 6)
        data = (self.folder / "m_F_u.npy").read_bytes()
        start = 10 + int.from_bytes(data[8:10], "little")
        self.assertEqual(data[:8], b"\x93NUMPY\x01\x00")
        self.assertEqual(ast.literal_eval(data[10:start].decode())["shape"], (15, 28, 28))
        # Each vertex sees itself, 8 others at x = 1/2 and 6 at x = 1.
        entries = [entry for entry in array.array("d", data[start:]) if entry]
        self.assertEqual(entries, [a * b for a in (1, 8, 6) for b in (1, 8, 6)] * 15)


class Sdp(ToolTest):
    def test_reference_optima(self):
        for rule, alpha, optimum in [
            ("pivot-1.485", 1.47, -0.040),
            ("pivot-1.485", 1.45, -0.156),
            ("pivot-1.485-linear", 1.47, -0.089),
            ("pivot-1.485", 1.48, 0),
        ]:
            found = self.result(f"sdp --rule {rule} --alpha {alpha}")
            self.assertAlmostEqual(found["optimum"], optimum, delta=0.02)
            self.assertEqual(found["holds"], optimum == 0)
            mix = sum(part["weight"] * part["slack"] for part in found["worst_mix"])
            self.assertAlmostEqual(mix, found["optimum"], delta=0.01)

    def test_the_papers_ratios_are_proved_and_forgeries_are_not(self):
        for rule, alpha in [
            ("pivot-1.56", 1.56),
            ("pivot-1.485-linear", 1.485),
            ("pivot-1.485", 1.485),
        ]:
            self.assertTrue(
                self.result(f"sdp --rule {rule} --alpha {alpha} --certificate c")["proved"]
            )
            self.assertAlmostEqual(self.result("verify c")["alpha"], alpha)
        good = json.loads(self.read("c"))
        self.rejected({**good, "alpha": "1.47"}, "fails")
        self.rejected(
            {**good, "cells": good["cells"][:900] + good["cells"][901:]}, "no cell covers"
        )
        self.assertGreaterEqual(least_sampled_margin(good, long=0.57), 0)
        longer = [line.replace("0.57", "0.58") for line in good["rule"]]
        self.rejected({**good, "rule": longer}, "not the one")
        self.assertLess(least_sampled_margin(good, long=0.45), 0)
        self.rejected(
            with_rule(good, [line.replace("0.57", "0.45") for line in good["rule"]]), "fails"
        )
        indefinite = copy.deepcopy(good)
        indefinite["covariance_dual"][0][1] = indefinite["covariance_dual"][1][0] = (
            "1/1000000000000"
        )
        self.rejected(indefinite, "positive semidefinite")
        # A flaw too narrow for any sampling to meet.
        notch = [
            "plus-out [0, 0.123456789] 1",
            "plus-out (0.123456789, 0.12345679] 0",
            "plus-out (0.12345679, short] 1",
        ]
        at = good["rule"].index("plus-out [0, short] 1")
        self.rejected(
            with_rule(good, good["rule"][:at] + notch + good["rule"][at + 1 :]), "0.123456"
        )

        self.run_tool("generate gnp --n 40 --p 0.3 -o g")
        self.run_tool("lp g -o z")
        checked = self.result("triangles g z --rule pivot-1.485 --against c")
        self.assertTrue(checked["consistent"])
        self.assertGreater(checked["total_slack"], checked["certified_slack"])
        self.assertGreater(checked["certified_slack"], 0)

    def test_smallest_alpha_and_export(self):
        command = f"sdp --rule pivot-1.56 --grid {self.write('grid', COARSE)}"
        alpha = self.result(command + " --certificate c")["alpha"]
        self.assertAlmostEqual(self.result("verify c")["alpha"], alpha)
        below = self.result(
            f"{command} --alpha {alpha - 0.01} --sdpa p.dat-s --table t.csv --certificate d"
        )
        self.assertFalse(below["holds"] or (self.folder / "d").exists())
        solved = subprocess.run(
            ["csdp", "p.dat-s"], cwd=self.folder, capture_output=True, text=True
        )
        value = float(solved.stdout.split("Dual objective value:")[1].split()[0])
        self.assertAlmostEqual(-value, below["optimum"], delta=0.001)


class Sweep(ToolTest):
    COMMAND = "sweep --rule pivot-1.56 --vary short=0.3:0.5:0.01 --vary power=1:2:0.25 -o "

    def test_a_killed_sweep_resumes_without_loss_or_repeats(self):
        self.assertEqual(self.result(self.COMMAND + "whole.csv --plot s.svg")["computed"], 105)
        ElementTree.fromstring(self.read("s.svg"))
        whole = self.read("whole.csv")
        self.assertRegex(whole, r"\n0\.4,1,h\w+,1\.5555556,")
        process = self.start(self.COMMAND + "killed.csv")
        while not (self.folder / "killed.csv").exists() or self.read("killed.csv").count("\n") < 3:
            time.sleep(0.002)
        process.kill()
        process.communicate()
        self.write("cut.csv", whole[: len(whole) // 2])
        for name in ("killed.csv", "cut.csv"):
            self.assertGreater(self.result(self.COMMAND + name)["resumed"], 1)
            self.assertEqual(self.read(name), whole)

    def test_another_file_is_left_alone(self):
        self.result(self.COMMAND + "s.csv --step 0.1")
        for name in ("s.csv", self.write("notes.csv", "precious")):
            before = self.read(name)
            self.refused(self.COMMAND + name, "name another")
            self.assertEqual(self.read(name), before)

    def test_sdp_rows_and_impossible_settings(self):
        self.write("grid", COARSE)
        self.result(
            "sweep --rule pivot-1.56 --analysis sdp --vary alpha=1.4,1.7 --vary grid=grid -o s.csv"
        )
        self.assertEqual(
            [row["holds"] for row in csv.DictReader(self.read("s.csv").splitlines())], ["0", "1"]
        )
        self.assertEqual(
            self.result("sweep --rule pivot-1.485 --vary short=0.5,0.57,0.6 -o t.csv")["invalid"], 1
        )
        self.refused("sweep --rule pivot-1.56 --vary long=1 -o u.csv", "no parameter 'long'")
