"""Compares the tool that CCLP names with one for another architecture, which OTHER_CCLP starts."""

import json
import os
import subprocess

from tool import ToolTest, timeless

RULES = ["cluster", "pivot-1.485", "pivot-1.3703", "pivot-1.34"]


class Architectures(ToolTest):
    def there(self, command):
        words = [os.environ["OTHER_CCLP"], *command.split(), "--json"]
        return json.loads(
            subprocess.check_output(words, cwd=self.folder, stderr=subprocess.DEVNULL)
        )

    def test_trials_agree_bit_for_bit(self):
        self.run_tool("generate planted --n 60 --clusters 1 --p 0.2 -o g.gr")
        self.run_tool("lp g.gr -o g.z")
        for rule in RULES:
            for options in "--trials 3000", "--trials 50 --polish":
                job = f"round g.gr g.z --rule {rule} {options} -o "
                results = [self.result(job + "here.tsv"), self.there(job + "there.tsv")]
                self.assertEqual(*map(timeless, results))
                self.assertEqual(self.read("here.tsv"), self.read("there.tsv"))

    def test_each_reads_what_the_other_wrote(self):
        self.run_tool("generate line-graph --n 6 -o g.gr")
        self.write(
            "w.txt",
            "".join(f"{u} {v} {(u * v % 7 - 3) / 7}\n" for u in range(14) for v in range(u)),
        )
        pairs = (self.result, self.there), (self.there, self.result)
        for i, (writer, reader) in enumerate(pairs):
            for j, graph in enumerate(["g.gr", "w.txt --weighted"]):
                saved = f"--checkpoint {i}{j}.saved"
                cost = writer(f"solve {graph} -o g.tsv --certificate g.json {saved}")["cost"]
                self.assertTrue(reader(f"verify g.json {graph}")["optimal"])
                self.assertEqual(reader(f"cost {graph} g.tsv")["cost"], cost)
                self.assertTrue((self.folder / f"{i}{j}.saved").exists())
                resumed = reader(f"solve {graph} {saved} --bounds none --max-rounds 1")
                self.assertEqual(resumed["cost"], cost)
            writer("lp g.gr -o g.z")
            self.assertEqual(reader("round g.gr g.z --rule cluster")["mean_cost"], 40)
            writer("sdp --rule pivot-1.485 --alpha 1.6 --certificate ratio.json")
            self.assertTrue(reader("verify ratio.json")["valid"])

    def test_the_vector_kernels_equal_the_scalar_reference(self):
        cpu = self.there("devices --check --time-limit 1000")["backends"][0]
        self.assertEqual(cpu["check"], "passed")
        self.assertIn("NEON", cpu["description"])
