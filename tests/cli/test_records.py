"""From scored pairs to reviewed clusters: quotas, profiles, margins, scores and ids."""

import csv
import itertools
import json
import math
import random
from collections import Counter
from fractions import Fraction

from readings import partitions
from test_exact_weights import mutate
from tool import DATA, ToolTest, needs_data


class Case:
    """A small random instance with quotas, and every clustering that keeps them."""

    def __init__(self, seed):
        draw = self.draw = random.Random(seed)
        n = self.n = 4 + seed % 4
        self.pairs = list(itertools.combinations(range(n), 2))
        digits = draw.choice([None, 0, 2, 17])
        chosen = draw.sample(self.pairs, draw.randint(n, len(self.pairs)))
        self.listed = {
            p: 1 if digits is None else round(draw.uniform(-1, 4), digits) for p in chosen
        }
        self.missing = -1 if digits is None else draw.choice([0, 0, -0.3])
        self.cap = draw.choice([0, 2, 3, 4])
        listed = range(n) if seed % 3 else draw.sample(range(n), 3)
        self.sources = {u: draw.randrange(3) for u in listed} if seed % 5 or not self.cap else {}
        self.allowed = [labels for labels in partitions(n) if self.keeps_quotas(labels)]

    def keeps_quotas(self, labels):
        seats = Counter((labels[u], source) for u, source in self.sources.items())
        return max(Counter(labels).values()) <= (self.cap or self.n) and {*seats.values()} <= {1}

    def write(self, test):
        """Returns the options that pose it."""
        rows = "".join(f"e {u + 1} {v + 1} {w}\n" for (u, v), w in self.listed.items())
        test.write("g", f"p edge {self.n} {len(self.listed)}\n{rows}")
        test.write("s", "".join(f"{u + 1},{source}\n" for u, source in self.sources.items()))
        sources = "--sources s" if self.sources else ""
        return f"--weighted --missing={self.missing} --max-size {self.cap} {sources} --threads 1"

    def costs(self, clusterings, shift=0, missing=None):
        unlisted = Fraction(str(self.missing)) if missing is None else missing
        weights = {p: Fraction(str(w)) - shift for p, w in self.listed.items()}
        weights = {p: weights.get(p, unlisted) for p in self.pairs}
        unit = math.lcm(*(w.denominator for w in weights.values()))
        whole = [(u, v, int(w * unit)) for (u, v), w in weights.items()]
        return [
            Fraction(sum(abs(w) for u, v, w in whole if (c[u] == c[v]) == (w < 0)), unit)
            for c in clusterings
        ]


class BruteForce(ToolTest):
    def test_optima_and_their_certificates(self):
        for seed in range(1000):
            case = Case(seed)
            options, optimum = case.write(self), min(case.costs(case.allowed))
            with self.subTest(seed):
                solved = self.result(f"solve g {options} --certificate c")
                certificate = json.loads(self.read("c"))
                labels = [*map(int, certificate["labels"].split())]
                self.assertTrue(solved["optimal"] and case.keeps_quotas(labels))
                self.assertEqual(case.costs([labels]), [optimum])
                self.assertTrue(self.result(f"verify c g {options}")["optimal"])
                if seed % 5:
                    continue
                self.run_tool(f"verify c g --weighted --missing={case.missing}", status=1)
                certificate["lower_bound"] = str(optimum + Fraction(1, 10**20))
                mutate(case.draw, certificate)
                self.write("m", json.dumps(certificate))
                self.assertIn(
                    self.run_tool(f"verify m g {options}", status=None).returncode, (1, 2)
                )

    def test_margins(self):
        impossible = 0
        for seed in range(500):
            case = Case(seed)
            options = case.write(self)
            costs = dict(zip(case.allowed, case.costs(case.allowed), strict=True))
            given = min(costs, key=costs.get)
            u, v = case.draw.choice(case.pairs)
            self.write("labels", "".join(f"{w + 1} {c}\n" for w, c in enumerate(given)))
            together = given[u] == given[v]
            others = [cost for c, cost in costs.items() if (c[u] == c[v]) != together]
            with self.subTest(seed):
                found = self.result(f"explain g labels {u + 1} {v + 1} {options}")
                self.assertEqual((found["together"], found["possible"]), (together, bool(others)))
                impossible += not others
                if others:
                    margin = min(others) - costs[given]
                    self.assertLessEqual(Fraction(str(found["margin_bound"])), margin)
                    self.assertAlmostEqual(found["margin"], margin, 9)
                    self.assertTrue(found["proved"])
        self.assertGreater(impossible, 10)

    def test_profiles_and_the_gaps_between_their_values(self):
        values = [Fraction(k, 2) for k in (1, 2, 3, 4)]
        for seed in range(300):
            case, is_potts = Case(seed), seed % 2
            case.listed = {pair: round(w, 2) + 0.001 for pair, w in case.listed.items()}
            flag = "--objective cpm --resolutions" if is_potts else "--thresholds"
            case.missing = 0 if is_potts else case.missing
            found = self.result(f"profile g {case.write(self)} {flag} 0.5:2:0.5")

            def costs(value, case=case, is_potts=is_potts):
                return case.costs(case.allowed, value, -value if is_potts else None)

            with self.subTest(seed):
                at = [costs(value) for value in values]
                for row, own in zip(found["rows"], at, strict=True):
                    self.assertAlmostEqual(row["lower_bound"], min(own), 9)
                for i, row in enumerate(found["rows"][:-1]):
                    middle = costs(values[i] + Fraction(1, 4))
                    best_at_an_end = [
                        cost
                        for cost, a, b in zip(middle, at[i], at[i + 1], strict=True)
                        if a == min(at[i]) or b == min(at[i + 1])
                    ]
                    self.assertLessEqual(min(best_at_an_end) - min(middle), row["gap_to_next"])


class Records(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("g", "a b\nb c\na c\nc d\nd e\n")

    def test_a_certificate_is_tied_to_its_quotas(self):
        self.write("s", "a,x\nb,x\n")
        self.write("t", "a,x\nc,x\n")
        self.assertEqual(self.result("solve g --sources s --certificate c")["cost"], 3)
        for other in "", "--sources t", "--sources s --max-size 2":
            self.run_tool(f"verify c g {other}", status=1)
        # Even with the free problem's hash and no name, the proof does not hold for it.
        self.result("solve g --certificate free")
        forged = json.loads(self.read("c"))
        del forged["quotas"]
        forged["graph_hash"] = json.loads(self.read("free"))["graph_hash"]
        self.run_tool("verify", self.write("m", json.dumps(forged)), "g", status=1)

    def test_contradictions_name_their_vertices(self):
        self.write("h", "a b inf\nb c inf\nc d 1\n")
        self.write("s", "a,x\nc,x\n")
        self.refused("solve h --weighted --sources s", "'c' - 'b' - 'a'", "one source")
        self.refused("solve h --weighted --max-size 2", "'c' - 'b' - 'a'", "too large")
        self.assertEqual(self.result("solve h --weighted --missing 0 --max-size 3")["cost"], 1)

    def test_two_tables_are_an_assignment(self):
        self.write("h", "1 1 0.9\n1 2 0.8\n2 1 0.7\n")
        solved = self.result("solve h --two-tables --one-per-source --weighted --missing 0")
        self.assertEqual((solved["cost"], solved["clusters"], solved["sources"]), (0.9, 2, 2))
        self.refused("solve g --one-per-source", "'a' is not named SOURCE:ID")

    def test_cost_counts_broken_quotas(self):
        self.write("labels", "a 0\nb 0\nc 0\nd 0\ne 1\n")
        self.assertEqual(self.result("cost g labels --max-size 2")["broken_constraints"], 2)

    def test_potts_quality(self):
        solved = self.result("solve g --objective cpm --resolution 0.5 --certificate c")
        self.assertEqual((solved["cpm"], self.result("verify c g")["cpm_bound"]), (2, 2))

    def test_scores_count_records_that_are_in_no_pair(self):
        self.write("truth", "record,entity\na,1\nb,1\nc,2\nd,2\ne,3\nf,3\n")
        solved = self.result("solve g --truth truth -o labels")
        scored = self.result("cost g labels --truth truth")
        cell = self.result("compare g --methods solve --truth truth")["cells"][0]
        for found in solved, scored, cell:
            self.assertEqual(found["precision"], 1 / 4)
            self.assertAlmostEqual(found["f1"], 2 / 7)
            self.assertAlmostEqual(found["ari"], (1 - 12 / 15) / (3.5 - 12 / 15))

    def test_ids_follow_the_greatest_overlap(self):
        self.write("old", "vertex,cluster\na,7\nb,7\nc,k 9\ngone,12\nd,7\n")
        self.write("more", "id\nz\n")
        solved = self.result("solve g --previous old --vertices more -o old --output-format csv")
        ids = dict(csv.reader(self.read("old").splitlines()[1:]))
        self.assertEqual(ids, {"a": "7", "b": "7", "c": "7", "d": "13", "e": "13", "z": "14"})
        keys = "merged", "split", "moved", "new_vertices", "gone_vertices"
        self.assertEqual([solved[key] for key in keys], [1, 1, 2, 2, 1])

    def test_the_review_starts_with_the_weakest_link(self):
        self.write("h", "a b 3\nb c 3\na c 3\nc d 2\nd e 0.5\n")
        self.run_tool("solve h --weighted --missing -0.3 --review r.csv --report r.html")
        first = next(csv.DictReader(self.read("r.csv").splitlines()))
        self.assertEqual((first["vertex"], first["next_best_cluster"]), ("d", "1"))
        self.assertAlmostEqual(float(first["move_cost"]), 1.4 - 0.5)
        self.assertIn("<td>d<td>linked to 1 of the 3 others", self.read("r.html"))

    def test_bad_files_are_refused(self):
        self.refused("solve g --truth " + self.write("t", "a,1\na,2\n"), "t:2", "two different")
        self.refused("solve g --sources " + self.write("t", "x,1\ny,2\n"), "no vertex of the graph")
        self.refused("solve g --previous " + self.write("t", "a,1\nb,2,3\n"), "t:2")
        self.refused("solve g --truth t --review t", "t")
        self.refused("profile g --thresholds 0:1:1", "values")
        self.write("h", "a b 0.5\n")
        self.refused("profile h --signs --thresholds 0:1:1", "weights")

    def test_a_warning_when_nothing_repels(self):
        self.assertIn("no pair repels", self.run_tool("solve g --missing 0").stderr)

    @needs_data
    def test_two_shops_reach_the_optimum_of_their_assignment(self):
        files = DATA / "records" / "abt-buy"
        options = f"{files}.csv.gz --weighted --missing 0 --threshold 0.2"
        options += f" --sources {files}.sources.csv.gz"
        solved = self.result(f"solve {options} --certificate c --gap 1e-7")
        self.assertEqual(solved["cost"], 1282.654549)
        self.assertAlmostEqual(self.result(f"verify c {options}")["lower_bound"], 1282.654549, 3)
