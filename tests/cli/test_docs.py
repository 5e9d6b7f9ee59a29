import os
import re
import subprocess
from pathlib import Path

from tool import CCLP, MPI_ENVIRONMENT, ROOT, ToolTest, has_mpi

# In the order in which their files are needed. scripts/test-packages runs the other two.
FIRST_PAGES = ["usage", "paper"]
INSTALLING = {"README", "install"}
RELEASED = ROOT / "tests" / "stored" / "0719eb7"
# Too slow to run twice.
RUN_BY_TEST_PROVE = "cclp verify examples/pivot-best.json"


def commands_of(page):
    """Every line of a shell block, and each whole command in a table."""
    for block, span in re.findall(
        r"```sh\n(.*?)```|\| `(cclp [^`]*)`", page.read_text(), re.DOTALL
    ):
        yield from (block or span).splitlines()


class Docs(ToolTest):
    def pages(self):
        return [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

    def test_every_example_of_this_manual_and_the_released_one_runs(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        names = [*FIRST_PAGES, *(page.stem for page in self.pages() if page.stem not in INSTALLING)]
        commands = [line for name in names for line in commands_of(ROOT / "docs" / f"{name}.md")]
        commands += commands_of(RELEASED / "manual.md")
        for name in ["", *self.commands()]:
            usage = self.run_tool(f"{name} --help").stdout
            commands.append(re.search("^example: (.*)", usage, re.MULTILINE)[1])
        path = f"{Path(CCLP).parent}:{os.environ['PATH']}"
        for command in dict.fromkeys(commands):
            if command == RUN_BY_TEST_PROVE or (command.startswith("mpirun") and not has_mpi):
                continue
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command],
                cwd=self.folder,
                env={**MPI_ENVIRONMENT, "PATH": path},
                stdin=subprocess.DEVNULL,
                capture_output=True,
            )
            self.assertEqual(done.returncode, 0, (command, done.stderr))
            if "--certificate" in command and not command.startswith(("cclp solve", "cclp lp")):
                self.assertRegex(done.stdout, rb"proved +yes", command)

    def run_program(self, source):
        library = Path(CCLP).parent
        flags = [f"-I{ROOT}/include", f"-L{library}", f"-Wl,-rpath,{library}", "-lcclp"]
        subprocess.run(["cc", "-Wall", "-Werror", source, *flags], cwd=self.folder, check=True)
        return subprocess.check_output(
            [self.folder / "a.out", ROOT / "examples/teams.txt"], text=True
        )

    def test_the_examples_in_c_run(self):
        page = (ROOT / "docs" / "c.md").read_text()
        source = self.write("own.c", re.search(r"```c\n(.*?)```", page, re.DOTALL)[1])
        self.assertEqual(self.run_program(source), "cost 1; vertex 5 is in cluster 1\n")
        self.assertIn("cost 10, and none is below 10", self.run_program(RELEASED / "cluster.c"))

    def test_the_part_for_users_is_short(self):
        table = (ROOT / "README.md").read_text().split("| for users |")[1].split("\n\n")[0]
        pages = ["README.md", *re.findall(r"\((docs/.*?)\)", table)]
        self.assertIn(
            sum(len((ROOT / page).read_text().split()) for page in pages), range(5000, 10000)
        )

    def test_every_link_leads_somewhere(self):
        for page in self.pages():
            for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                text = (page.parent / name if name else page).read_text().lower()
                titles = re.findall(r"^#+ (.*)", re.sub(r"[`':,.]", "", text), re.MULTILINE)
                self.assertIn(anchor.replace("-", " "), ["", *titles], (page, name))
