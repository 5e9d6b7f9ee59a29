import itertools
import json
import re
import subprocess
import unittest

from graphs import chain_of_line_graphs, menu_and_cliques
from tool import CCLP, MPI_ENVIRONMENT, ROOT, ToolTest, has_mpi, timeless


@unittest.skipUnless(has_mpi, "this build has no MPI")
class Ranks(ToolTest):
    def launch(self, *words, status=0):
        done = subprocess.run(
            ["mpirun", *words],
            cwd=self.folder,
            env=MPI_ENVIRONMENT,
            capture_output=True,
            text=True,
            timeout=120,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def assert_same_on_ranks(self, command, unit, ranks=2):
        """OUT stands for a file that both runs must write alike."""
        alone = self.result(command.replace("OUT", "alone"))
        done = self.launch(
            "-n", str(ranks), CCLP, *command.replace("OUT", "many").split(), "--json"
        )
        self.assertEqual(timeless(json.loads(done.stdout)), timeless(alone))
        if "OUT" in command:
            self.assertEqual(self.read("many"), self.read("alone"))
        for rank in range(1, ranks):
            self.assertRegex(done.stderr, rf"rank {rank} took .*\b[1-9]\d* {unit}")

    def test_trials(self):
        self.run_tool("generate line-graph --n 12 -o g --solution z")
        for rule, ranks in ("cluster", 2), ("pivot-1.485", 2), ("pivot-1.3865", 3):
            self.assert_same_on_ranks(
                f"round g z --rule {rule} --trials 200011 -o OUT", "tri", ranks
            )

    def test_solve(self):
        self.run_tool("generate line-graph --n 7 -o g")  # whose LP is fractional
        solve = "solve g --bounds pricing --max-rounds 40 --trials 50000 -o OUT"
        self.assert_same_on_ranks(solve, "trials")

    def write_line_graphs(self, sizes, weight=""):
        """Each has a fractional LP, and is a part of its own."""
        lines = []
        for copy, n in enumerate(sizes):
            pairs = itertools.combinations(itertools.combinations(range(n), 2), 2)
            lines += [
                f"{copy}_{a}{b} {copy}_{c}{d} {weight}\n"
                for (a, b), (c, d) in pairs
                if {a, b} & {c, d}
            ]
        self.write("g.txt", "".join(lines))

    def test_parts_and_their_certificate(self):
        self.write("own.rule", (ROOT / "examples" / "ramp.rule").read_text())
        for weight, options in ("", "--rule own.rule"), (2**0.5, "--weighted"):
            self.write_line_graphs([6, 5, 6, 6, 4, 6], weight)
            solve = f"solve g.txt {options} --max-rounds 12 --certificate OUT"
            self.assert_same_on_ranks(solve, "turns", 3)
            self.assertTrue(
                self.result("verify many g.txt" + " --weighted" * bool(weight))["valid"]
            )

    def test_proofs_with_hubs_and_regions(self):
        menu = menu_and_cliques(12, 80, 6)
        self.write("g.txt", menu + chain_of_line_graphs(3) + menu_and_cliques(12, 90, 6, "other"))
        for options, key in (
            ("--without stars,matrix,columns,ellipsoid", '"hubs"'),
            ("", '"regions"'),
        ):
            solve = f"solve g.txt {options} --max-rounds 8 --certificate OUT"
            self.assert_same_on_ranks(solve, "turns", 3)
            self.assertIn(key, self.read("many"))

    def test_nodes_of_a_tree(self):
        self.write_line_graphs([7])
        solve = "solve g.txt --bounds pricing --without cuts --max-rounds 12 --certificate OUT"
        self.assert_same_on_ranks(solve, "nodes", 3)

    def test_a_checkpoint_resumes_on_any_number_of_ranks(self):
        self.write_line_graphs([8, 8, 8])
        solve = "solve g.txt --bounds stars --max-rounds 3 --checkpoint OUT"
        self.assert_same_on_ranks(solve, "turns")
        self.assertIn("star ", self.read("many"))
        for ranks in "3", "1":
            done = self.launch("-n", ranks, CCLP, *solve.replace("OUT", "many").split(), "--json")
            self.assertRegex(done.stderr, r"resuming .* [1-9]\d* columns, [1-9]\d* stars")
            self.assertGreaterEqual(json.loads(done.stdout)["lower_bound"], 3 * 84)  # the LP

    def test_sweep_rows(self):
        sweep = "sweep --rule pivot-1.56 --vary short=0.3:0.5:0.01 --vary power=1,2,-1 -o OUT"
        self.assert_same_on_ranks(sweep, "rows")
        self.assertEqual(len(self.read("many").splitlines()), 64)

    def test_a_sweep_of_proofs(self):
        sweep = "sweep --rule pivot-1.56 --vary short=0.3,0.4 --analysis prove --kernel-degree 2"
        self.assert_same_on_ranks(sweep + " -o OUT", "rows")

    def test_compare(self):
        for seed in range(3):
            self.run_tool(f"generate gnp --n 12 --seed {seed} -o g{seed}")
        command = "compare g0 g1 absent g2 --methods pivot,cmsy,solve --time-limit 60"
        self.assert_same_on_ranks(command, "graphs")

    def test_an_error_is_reported_once(self):
        for command, words in ("solve absent", "absent"), ("solve --seeed 1", "--seed"):
            errors = self.launch("-n", "2", CCLP, *command.split(), status=2).stderr
            self.assertEqual(len(re.findall(f"cclp: error: .*{words}", errors)), 1)

    def test_separate_jobs_stay_separate(self):
        first, second = (f"-n 1 {CCLP} generate star --n {n} -o g{n}" for n in (3, 4))
        self.launch(*f"{first} : {second}".split())
        script = f"for n in 5 6; do {CCLP} generate star --n $n -o g$n.$OMPI_COMM_WORLD_RANK; done"
        self.launch("-n", "2", "sh", "-c", script)
        written = sorted(path.name for path in self.folder.iterdir())
        self.assertEqual(written, ["g3", "g4", "g5.0", "g5.1", "g6.0", "g6.1"])

    def test_a_plain_run_loads_no_mpi(self):
        for choice, loads in ("", False), ("1", True):
            environment = {**MPI_ENVIRONMENT, "LD_DEBUG": "files", "CCLP_MPI": choice}
            done = subprocess.run([CCLP, "devices"], env=environment, capture_output=True)
            self.assertEqual(b"libmpi" in done.stderr, loads)
