"""The rules of docs/architecture.md, checked on the sources and on their compiled objects."""

import graphlib
import re
import subprocess
from pathlib import Path

from tool import CCLP, ROOT, ToolTest

# What opens a file, in the C library and in zlib.
OPENERS = set("open open64 openat creat fopen fopen64 freopen gzopen popen mkstemp".split())
FILE_FOLDERS = ("io", "report")


def symbols(path):
    """The names that an object defines, and those that it needs."""
    listing = subprocess.run(["nm", "-gP", path], capture_output=True, text=True, check=True)
    rows = [line.split()[:2] for line in listing.stdout.splitlines()]
    return {name for name, kind in rows if kind != "U"}, {n for n, kind in rows if kind == "U"}


def includes(path):
    return re.findall(r'#include "([\w/]+)/\w+\.h"', path.read_text())


def folders_of_the_manual():
    """Each folder in order, and whether it is a stage."""
    page = (ROOT / "docs" / "architecture.md").read_text()
    rows = [row.split("|") for row in page.split("| folder |")[1].split("\n\n")[0].splitlines()[2:]]
    return {name: "stage" in row[2] for row in rows for name in re.findall(r"`(\w+)`", row[1])}


class Tree:
    """Sources, with the symbols of each compiled one by its path under `sources`."""

    def __init__(self, sources, objects):
        self.sources = sources
        self.symbols = {name: symbols(path) for name, path in objects.items()}
        home = {symbol: name for name, (own, _) in self.symbols.items() for symbol in own}
        self.calls = {
            name: {home[symbol] for symbol in needed if symbol in home}
            for name, (_, needed) in self.symbols.items()
        }

    def reached_from(self, names):
        reached, waiting = set(), set(names)
        while waiting:
            reached |= waiting
            waiting = set().union(*(self.calls[name] for name in waiting)) - reached
        return reached

    def faults(self, folders):
        order = list(folders)
        try:
            graphlib.TopologicalSorter(self.calls).prepare()
        except graphlib.CycleError as circle:
            yield f"a circle of calls: {' '.join(sorted(set(circle.args[1])))}"
        for path in sorted(self.sources.rglob("*.[ch]")):
            name = path.relative_to(self.sources)
            for used in {header.split("/")[0] for header in includes(path)} - {"cclp"}:
                too_high = order.index(used) > order.index(name.parts[0])
                if too_high or (folders[name.parts[0]] and used in FILE_FOLDERS):
                    yield f"{name} includes {used}"
        for name, (own, needed) in sorted(self.symbols.items()):
            folder = name.split("/")[0]
            callees = {callee.split("/")[0] for callee in self.calls[name]}
            if folders[folder] and (needed & OPENERS or callees & set(FILE_FOLDERS)):
                yield f"{name} opens a file"
            if any(order.index(callee) > order.index(folder) for callee in callees):
                yield f"{name} calls a later folder"
            if (
                folder != "api"
                and name != "cli/tool.c"
                and any(symbol.startswith("cclp_") for symbol in own)
            ):
                yield f"{name} defines a public call"


def built_tree():
    objects = {}
    for target in "cclp_library", "cclp_library_portable", "cclp_tool", "cclp":
        folder = Path(CCLP).parent / "CMakeFiles" / f"{target}.dir" / "src"
        objects |= {str(path.relative_to(folder))[:-2]: path for path in folder.rglob("*.c.o")}
    # A build folder keeps the objects of sources that have moved.
    return Tree(ROOT / "src", {n: p for n, p in objects.items() if (ROOT / "src" / n).exists()})


class Layers(ToolTest):
    def test_the_product_keeps_the_rules(self):
        folders, tree = folders_of_the_manual(), built_tree()
        self.assertEqual(sorted(folders), sorted(path.name for path in tree.sources.iterdir()))
        compiled = {str(path.relative_to(tree.sources)) for path in tree.sources.rglob("*.c")}
        self.assertEqual(compiled - set(tree.symbols), {"cli/mpi/launch.c"})
        self.assertEqual(list(tree.faults(folders)), [])

    def test_the_tool_uses_the_public_api(self):
        tree = built_tree()
        library = [own for name, (own, _) in tree.symbols.items() if not name.startswith("cli/")]
        private = {symbol for own in library for symbol in own if not symbol.startswith("cclp_")}
        for name, (_, needed) in tree.symbols.items():
            if name.startswith("cli/"):
                self.assertEqual(needed & private, set(), name)

    def test_the_checkers_link_no_code_of_the_solver(self):
        tree = built_tree()
        reached = tree.reached_from(name for name in tree.symbols if name.startswith("verify/"))
        shared = {name for name in reached if not name.startswith(("verify/", "base/"))}
        self.assertEqual(shared, {"model/true_weights.c", "model/rule.c", "model/expression.c"})

    def planted(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            self.write(name, text)
        objects = {name: self.folder / f"{name}.o" for name in files if name.endswith(".c")}
        for name, path in objects.items():
            subprocess.run(["cc", "-I.", "-c", name, "-o", path], cwd=self.folder, check=True)
        return list(Tree(self.folder, objects).faults(folders_of_the_manual()))

    def test_a_planted_circle_is_found(self):
        files = {
            f"lp/{own}.c": f"int {other}(void); int {own}(void) {{ return {other}(); }}"
            for own, other in ["ab", "bc", "ca"]
        }
        self.assertEqual(self.planted(files), ["a circle of calls: lp/a.c lp/b.c lp/c.c"])

    def test_a_stage_that_opens_a_file_is_found(self):
        files = {
            "io/load.c": '#include <stdio.h>\nvoid *load(void) { return fopen("x", "r"); }',
            "round/own.c": '#include <stdio.h>\nvoid *own(void) { return fopen("x", "r"); }',
            "search/lent.c": "void *load(void); void *lent(void) { return load(); }",
        }
        expected = ["round/own.c opens a file", "search/lent.c opens a file"]
        self.assertEqual(self.planted(files), expected)

    def test_a_stage_that_includes_report_is_found(self):
        files = {"report/page.h": "", "solve/plot.h": '#include "report/page.h"\n'}
        self.assertEqual(self.planted(files), ["solve/plot.h includes report"])
