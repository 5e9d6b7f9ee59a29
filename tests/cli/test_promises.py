"""What a release offered stays: its interface, and the files that it wrote.

Run as a program, this prints the interface of the build that CCLP names, for a release to record.
"""

import ast
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tool import CCLP, ROOT, ToolTest

STORED = ROOT / "tests" / "stored"
RULE = "--rule pivot-1.485"
JOBS = [
    "solve k5.gr --initial k5.tsv",
    "solve whole.txt --weighted",
    "lp k5.gr",
    "lp k5.gr --method subcluster",
    f"round names.csv names.z {RULE}",
    f"round names.csv names.z {RULE} --derandomize",
    "cost names.csv names.tsv",
    "precluster k5.gr",
    f"triangles {RULE} --step 0.1",
    f"triangles names.csv names.z {RULE} --alpha 1.485",
    f"sdp {RULE} --alpha 1.4 --grid coarse.grid",
    f"prove {RULE} --time-limit 0",
    f"sweep {RULE} --vary short=0.4 --step 0.1 -o new.csv",
    "verify k5.json k5.gr",
    "verify k5.json names.csv",
    "verify ratio.json",
    "generate star -o star.gr",
    "convert k5.gr -o k5.mtx",
    "baseline cmsy k5.gr",
    "baseline standard-sdp k5.gr",
    "compare k5.gr --methods pivot,solve",
    "devices --check",
]


def keys_of(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield path + key
            yield from keys_of(item, f"{path}{key}.")
    for item in value if isinstance(value, list) else []:
        yield from keys_of(item, path)


def python_names(body, path=""):
    """Public names, and each parameter with its place."""
    for node in body:
        if isinstance(node, ast.ClassDef) and node.name[0] != "_":
            yield path + node.name
            yield from python_names(node.body, f"{node.name}.")
        elif isinstance(node, ast.FunctionDef) and (node.name[0] != "_" or node.name == "__init__"):
            yield path + node.name
            yield from (f"{path}{node.name}({i}:{a.arg})" for i, a in enumerate(node.args.args))
            yield from (f"{path}{node.name}({a.arg}=)" for a in node.args.kwonlyargs)


class Promises(ToolTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def interface(self, root):
        listing = subprocess.check_output(["nm", "-DP", Path(CCLP).with_name("libcclp.so")])
        header = (root / "include" / "cclp" / "cclp.h").read_text()
        declared = re.findall(r"^(?:CCLP_API|typedef \w+ cclp_\w+\()[^;]*;", header, re.MULTILINE)
        found = {
            "symbols": re.findall(r"^(cclp_\w+)\S* T ", listing.decode(), re.MULTILINE),
            "declarations": [" ".join(text.split()) for text in declared],
            "statuses": re.findall(r"CCLP_\w+ = \d+", header),
        }
        for command in self.commands():
            usage = self.run_tool(f"{command} --help").stdout
            found[f"flags of {command}"] = [
                f"{flag} {choice}".strip()
                for flag, values in re.findall(r"^  (?:-o, )?(--[\w-]+) (\S*)", usage, re.MULTILINE)
                for choice in (values.split("|") if "|" in values else [""])
            ]
        for job in JOBS:
            command = [CCLP, *job.split(), "--json"]
            done = subprocess.run(command, cwd=self.folder, capture_output=True)
            found[job] = [f"exit {done.returncode}", *keys_of(json.loads(done.stdout))]
        modules = {p.stem: ast.parse(p.read_text()) for p in (root / "python/cclp").glob("*.py")}
        exported = ast.literal_eval(modules["__init__"].body[-1].value)
        defined = [name for module in modules.values() for name in python_names(module.body)]
        found["python"] = exported + [n for n in defined if re.match(r"\w+", n)[0] in exported]
        return {part: sorted(set(names)) for part, names in found.items()}

    def test_the_released_interface_is_kept(self):
        today = self.interface(ROOT)
        for part, names in json.loads(self.read("interface.json")).items():
            self.assertTrue(names, part)
            self.assertEqual(set(names) - set(today.get(part, [])), set(), part)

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


if __name__ == "__main__":
    recorder = Promises()
    recorder.setUp()
    parts = recorder.interface(Path(sys.argv[1]) if sys.argv[1:] else ROOT).items()
    print("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in parts) + "\n}")
