import re
import subprocess

from tool import CCLP, ROOT, ToolTest


class Docs(ToolTest):
    def test_every_example_runs(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "cclp").symlink_to(CCLP)
        for page in ("usage", "rounding", "analysis", "backends"):
            text = (ROOT / "docs" / f"{page}.md").read_text()
            commands = re.findall(r"^cclp .*", text, re.MULTILINE)
            self.assertTrue(commands)
            for command in commands:
                done = subprocess.run(
                    "./" + command, shell=True, cwd=self.folder, capture_output=True
                )
                self.assertEqual(done.returncode, 0, (command, done.stderr))
