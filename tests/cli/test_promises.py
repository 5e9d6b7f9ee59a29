"""What a release wrote opens in every later one. test_docs.py runs its examples."""

import gzip
import json
import shutil

from tool import ROOT, ToolTest

STORED = ROOT / "tests" / "stored"


class Promises(ToolTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def test_released_weighted_certificates_verify(self):
        for name, cost in ("whole", 3.25), ("rounded", 0.7071067811865476):
            verdict = self.result(f"verify {name}.json {name}.txt --weighted")
            self.assertTrue(verdict["optimal"], name)
            self.assertAlmostEqual(verdict["cost"], cost, places=13)

    def test_released_certificates_of_every_kind_of_proof_verify(self):
        for operands, cost in [
            ("factor.json dense.txt", 25),
            ("ellipsoid.json dense.txt", 25),
            ("modularity.json dense.txt", 3073 / 3698),
            ("merged.json merged.txt --weighted --missing 0", 1.5),
            ("scaled.json scaled.txt --weighted", 1.940047983392534292),
        ]:
            verdict = self.result(f"verify {operands}")
            self.assertTrue(verdict["optimal"], operands)
            self.assertAlmostEqual(verdict["cost"], cost, places=13)

    def test_a_released_claim_above_its_proof_opens_with_a_note(self):
        done = self.run_tool("verify old_false.json old.multicut --json")
        self.assertIn("proves less than it claims", done.stderr)
        self.assertLessEqual(json.loads(done.stdout)["lower_bound"], 562949953421312)

    def test_released_checkpoints_resume(self):
        for operands in [
            "whole.txt --weighted --missing -1 --checkpoint whole.saved",
            "merged.txt --weighted --missing 0 --checkpoint merged.saved",
            "dense.txt --checkpoint stars.saved",
        ]:
            done = self.run_tool(f"solve {operands} --json")
            self.assertIn("resuming", done.stderr)
            self.assertEqual(json.loads(done.stdout)["found_by"], "checkpoint")

    def test_a_released_rule_with_a_shared_draw_opens(self):
        result = self.result("triangles --rule shared.rule --step 0.1")
        self.assertAlmostEqual(result["best_alpha"], 1.50259323289701)

    def test_a_released_pointwise_certificate_verifies(self):
        claim = float(json.loads(self.read("pointwise.json"))["alpha"])
        self.assertAlmostEqual(self.result("verify pointwise.json")["alpha"], claim)

    def test_a_released_rule_and_grid_open(self):
        result = self.result("sdp --rule tuned.rule --grid coarse.grid --alpha 1.9")
        self.assertEqual((result["intervals"], result["cells"]), (4, 19))


# The name of a certificate and a checkpoint, their graph, and the cost and bound that they had.
RUNS = [
    ("biclique", "biclique.txt", 5375, 5375),
    ("hubs", "hubs.txt", 5652, 5648),
    ("regions", "chain.txt", 111, 111),
    ("cycles", "grid.multicut", 6.3854, 6.3854),
    ("cuts", "tree.gr", 65, 65),
    ("tree", "tree.gr", 65, 64),
    ("cases", "tied.txt --weighted", 16.556349186104, 16.556349186104),
    ("enumeration", "small_tied.txt --weighted", 3.82842712474619, 3.82842712474619),
    ("factor", "dense.txt", 25, 25),
    ("quotas", "dense.txt --max-size 3", 30, 30),
    ("cpm", "dense.txt --objective cpm --resolution 0.3", 13.5, 13.5),
]


class ReleaseThree(ToolTest):
    def setUp(self):
        super().setUp()
        for path in (STORED / "0719eb7").iterdir():
            data = path.read_bytes()
            self.write(
                path.name.removesuffix(".gz"),
                gzip.decompress(data) if path.suffix == ".gz" else data,
            )

    def test_every_kind_of_certificate_verifies(self):
        for name, graph, cost, bound in RUNS:
            verdict = self.result(f"verify {name}.json {graph.split(' --objective')[0]}")
            self.assertEqual((verdict["cost"], verdict["lower_bound"]), (cost, bound), name)

    def test_every_kind_of_checkpoint_resumes(self):
        for name, graph, cost, bound in RUNS:
            result = self.result(f"solve {graph} --checkpoint {name}.saved --max-rounds 1")
            self.assertEqual((result["cost"], result["found_by"]), (cost, "checkpoint"), name)
            # Bicliques are not resumed, and a checkpoint holds no cases or enumeration.
            if name not in ("biclique", "cases", "enumeration"):
                self.assertGreater(result["lower_bound"], 0.999 * bound, name)

    def test_a_forged_biclique_is_rejected(self):
        certificate = json.loads(self.read("biclique.json"))
        leaf = certificate["parts"][0]["proof"]
        weight, rest = leaf["bicliques"].split(" ", 1)
        for forged, reason in (2 * int(weight), "repulsion"), (int(weight) // 2, "does not cover"):
            leaf["bicliques"] = f"{forged} {rest}"
            self.write("bad", json.dumps(certificate))
            self.assertIn(reason, self.result("verify bad biclique.txt", status=1)["reason"])

    def test_labels_a_solution_and_a_sweep_open(self):
        for labels in "chain.tsv", "ids.csv":
            self.assertEqual(self.result(f"cost chain.txt {labels}")["cost"], 111)
        self.assertLess(self.result("round chain.txt chain.z --rule cluster")["lp_value"], 111)
        stored = self.read("sweep.csv")
        self.result("sweep --rule pivot-1.485 --vary short=0.4:0.5:0.05 --step 0.1 -o sweep.csv")
        self.assertEqual(self.read("sweep.csv").splitlines()[:-1], stored.splitlines())
