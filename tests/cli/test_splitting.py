"""Hubs and regions, on graphs whose optima are known, and with forged certificates."""

import json
from math import comb

from graphs import chain_of_line_graphs, menu_and_cliques
from tool import DATA, ToolTest, needs_data


class Forging(ToolTest):
    def solve(self, options):
        result = self.result(f"solve g --certificate c {options}")
        self.assertEqual(self.result("verify c g")["lower_bound"], result["lower_bound"])
        self.certificate = json.loads(self.read("c"))
        self.proof = self.certificate["parts"][0]["proof"]
        return result

    def assert_rejected(self, reason, **fields):
        part = {**self.certificate["parts"][0], "proof": {**self.proof, **fields}}
        self.write("bad", json.dumps({**self.certificate, "parts": [part]}))
        self.assertIn(reason, self.result("verify bad g", status=1)["reason"])


class Hubs(Forging):
    def setUp(self):
        super().setUp()
        self.write("g", menu_and_cliques(12, 80, 6))

    def test_the_bound_is_near_the_optimum(self):
        # Twins stay together, so the menu joins k whole cliques.
        gain = max(12 * 6 * k - 6 * 6 * comb(k, 2) for k in range(80))
        optimum = 12 * 80 * 6 - gain
        result = self.solve("--max-rounds 1 --without stars,matrix,columns")
        self.assertEqual(result["cost"], optimum)
        self.assertIn(optimum - result["lower_bound"], range(6))

    def test_forged_fields(self):
        self.solve("--max-rounds 1 --without stars,matrix,columns")
        numbers = self.proof["hubs"].split()
        count, hub, near, *_ = numbers
        self.assertEqual((count, near), ("1", "80"))
        duals = self.proof["duals"].split()
        duals[int(hub)] = str(int(duals[int(hub)]) - 2**22)
        self.assert_rejected("does not cover its group", duals=" ".join(duals))
        self.assert_rejected("both hubs and cuts", cuts="0 3 0 1 2")
        for forged, reason in (
            ([], "does not cover"),
            ([*numbers[:-1], "0"], "does not cover its group"),
            ([count, hub, "0", "0"], "does not cover its group"),
            ([count, hub, "1", hub, "0"], "repeats a node"),
            ([count, "81", *numbers[2:]], "too large"),
            (numbers[:-1], "cut short"),
            ([*numbers, "0", "0", "0"], "empty"),
        ):
            self.assert_rejected(reason, hubs=" ".join(forged))

    @needs_data
    def test_web_graphs_are_bounded_closely_and_resume(self):
        for name in "web-3168", "web-17644":
            self.write("g", (DATA / "cores" / f"{name}.gr.gz").read_bytes())
            first = self.solve(f"--max-rounds 1 --checkpoint {name}")
            self.assertLess(first["gap"], 0.005)
            resumed = self.solve(f"--max-rounds 1 --checkpoint {name} --bounds none")
            self.assertLess(resumed["gap"], 0.005)


class Regions(Forging):
    def setUp(self):
        super().setUp()
        self.write("g", chain_of_line_graphs(6))

    def test_the_copies_add_up_on_any_number_of_threads(self):
        certificates = []
        for threads in 1, 3:
            result = self.solve(f"--max-rounds 12 --threads {threads}")
            self.assertEqual((result["lower_bound"], result["optimal"]), (6 * 35 + 5 * 3, True))
            certificates.append(self.certificate)
        self.assertEqual(*certificates)

    def test_forged_fields(self):
        self.solve("--max-rounds 12")
        regions, proofs = self.proof["regions"], self.proof["proofs"]
        self.assert_rejected("in no region", proofs=proofs[:-1])
        self.assert_rejected("empty", proofs=[*proofs, proofs[0]])
        self.assert_rejected("missing", proofs=[0, *proofs[1:]])
        self.assert_rejected("wrong length", regions=regions + " 0")
        self.assert_rejected("wrong length", regions=regions.replace("5", "0"))
