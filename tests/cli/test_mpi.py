import json
import re
import subprocess
import unittest

from tool import CCLP, MPI_ENVIRONMENT, ToolTest, has_mpi

TIMES = ("seconds", "phase_seconds", "trials_per_second")


def timeless(figures):
    if isinstance(figures, dict):
        return {key: timeless(value) for key, value in figures.items() if key not in TIMES}
    return [timeless(item) for item in figures] if isinstance(figures, list) else figures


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
                f"round g z --rule {rule} --trials 20011 -o OUT", "tri", ranks
            )

    def test_solve(self):
        self.run_tool("generate line-graph --n 7 -o g")  # whose LP is fractional
        solve = "solve g --bounds pricing --max-rounds 40 --trials 50000 -o OUT"
        self.assert_same_on_ranks(solve, "trials")

    def test_sweep_rows(self):
        sweep = "sweep --rule pivot-1.56 --vary short=0.3:0.5:0.01 --vary power=1,2,-1 -o OUT"
        self.assert_same_on_ranks(sweep, "rows")
        self.assertEqual(len(self.read("many").splitlines()), 64)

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
