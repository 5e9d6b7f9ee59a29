"""Under a batch system's limits, every run ends, and says why if it fails."""

import json
import os
import resource
import shutil
import subprocess

from tool import CCLP, ToolTest

NOBODY = 65534
JOBS = [
    "solve dense.gr --max-rounds 2",
    "triangles l.gr l.z --rule pivot-1.485 --alpha 1.485",
    "sdp --rule pivot-1.485 --alpha 1.6 --grid coarse.grid",
]


class Limits(ToolTest):
    def setUp(self):
        super().setUp()
        self.run_tool("generate line-graph --n 8 -o l.gr --solution l.z")
        self.run_tool("generate planted --n 80 --clusters 1 --p 0.5 -o dense.gr")
        self.write("coarse.grid", "0 0.4 0.57 1\n")

    def limited(self, job, limit, tool=CCLP):
        command = [tool, *job.split(), "--backend", "cpu"]
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=50, preexec_fn=limit
        )

    def test_a_cap_on_memory_ends_in_an_answer_or_in_status_3(self):
        for megabytes in 100, 150, 200, 250, 400, 1000:
            cap = (megabytes << 20,) * 2
            for job in JOBS:
                done = self.limited(
                    job, lambda cap=cap: resource.setrlimit(resource.RLIMIT_AS, cap)
                )
                self.assertIn(done.returncode, (0, 3) if megabytes < 400 else (0,), (cap, done))

    def test_a_dense_factor_needs_no_room_for_openblas(self):
        self.run_tool("generate gnp --n 220 --p 0.5 -o g")
        job = "solve g --bounds sdp --without dense --max-rounds 5 --threads 1 --exact"
        cap = (130 << 20,) * 2  # which is less than one of its buffers
        done = self.limited(f"{job} --json", lambda: resource.setrlimit(resource.RLIMIT_AS, cap))
        capped, free = json.loads(done.stdout), self.result(job)
        stars = self.result(job.replace("sdp", "stars"))
        gained = free["lower_bound"] - stars["lower_bound"]
        self.assertLess(abs(capped["lower_bound"] - free["lower_bound"]), gained / 10)

    def test_fewer_threads_serve_if_no_more_can_start(self):
        def forbid_threads():
            if os.getuid() == 0:  # who has no such limit
                os.setuid(NOBODY)
            resource.setrlimit(resource.RLIMIT_NPROC, (1, 1))

        self.folder.chmod(0o755)
        tool = shutil.copy(CCLP, self.folder)
        for job in JOBS[:2]:
            done = self.limited(job + " --threads 4", forbid_threads, tool)
            self.assertEqual(done.returncode, 0, done)

    def test_a_check_that_is_cut_short_is_unfinished(self):
        cpu = self.result("devices --check --time-limit 0", status=1)["backends"][0]
        self.assertEqual((cpu["check"], cpu.get("mismatch")), ("unfinished", None))
