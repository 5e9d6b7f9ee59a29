import re
import shutil
import subprocess
import unittest
from html.parser import HTMLParser

from tool import ToolTest

HOSTILE = ["<script>console.error(1)</script>", "</svg><img/src=x>", "a&amp;b", "]]>", "'é'"]


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data + "\n"


@unittest.skipUnless(shutil.which("chromium"), "Chromium is absent")
class Reports(ToolTest):
    def browse(self, name):
        """The page as the browser built it, and the messages on its console."""
        flags = "--headless --no-sandbox --disable-gpu --enable-logging=stderr --dump-dom"
        flags += " --disable-background-networking --disable-component-update --no-first-run"
        done = subprocess.run(
            ["chromium", *flags.split(), f"--user-data-dir={self.folder}/profile"]
            + ["--host-resolver-rules=MAP * ~NOTFOUND", (self.folder / name).as_uri()],
            capture_output=True,
            text=True,
            timeout=120,
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        return Page(done.stdout), re.findall(r".*CONSOLE.*", done.stderr)

    def report(self, command, plots, *more):
        result = self.result(command + " --report page.html", *more)
        page, console = self.browse("page.html")
        self.assertEqual(console, [])
        self.assertGreaterEqual(page.tags.count("svg"), plots)
        self.assertFalse({"script", "img", "iframe"} & set(page.tags))
        self.assertEqual([link for link in page.links if not link.startswith(("data:", "#"))], [])
        self.assertNotRegex(self.read("page.html"), r'[">, ]-?(nan|inf)\b')
        self.assertLess((self.folder / "page.html").stat().st_size, 300_000)
        return result, page

    def test_the_console_is_heard(self):
        _, console = self.browse(self.write("bad.html", '<svg><rect x="nan"/></svg>'))
        self.assertEqual(len(console), 1)

    def test_solve_with_markup_in_names(self):
        edges = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]
        self.write("<b>.txt", "".join(f"{HOSTILE[u]}\t{HOSTILE[v]}\n" for u, v in edges))
        _, page = self.report("solve <b>.txt", 4)
        for words in (*HOSTILE, "pivot-1.485"):
            self.assertIn(words, page.text)

    def test_solve_large_weighted_and_empty(self):
        self.run_tool("generate planted --n 50000 --clusters 5000 --p 0.8 --q 0.00002 -o g")
        result, page = self.report("solve g --time-limit 1", 3)
        self.assertIn(str(result["cost"]), page.text)
        self.write("g", "a b 2.5\nb c 1\na c -4\n")
        self.assertIn("weighted", self.report("solve g --weighted", 3)[1].text)
        self.report("solve " + self.write("g", "p cep 0 0\n"), 0)

    def test_the_lp_and_its_trials(self):
        self.run_tool("generate line-graph --n 6 -o g")
        self.assertIn("value 30, proved optimal", self.report("lp g -o z", 3)[1].text)
        _, page = self.report("round g z --rule cluster --rule pivot-1.34 --mix", 1)
        for words in "1.33333", "pivot-1.34, mixed", "guarantee 1.34":
            self.assertIn(words, page.text)
        self.report("lp -o z " + self.write("g", "p cep 0 0\n"), 0)
        self.report("round g z --rule cluster", 0)

    def test_analyses(self):
        self.assertIn("1.5555", self.report("triangles --rule pivot-1.56", 1)[1].text)
        self.run_tool("generate line-graph --n 6 -o g --solution z")
        self.report("triangles g z --rule pivot-1.485 --alpha 1.485", 2)
        self.write("grid", "0 0.2 0.4 0.5 0.57 0.8 1\n")
        self.report("sdp --rule pivot-1.485 --alpha 1.45 --grid grid", 1)
        self.report("prove --rule pivot-1.3865 --kernel-degree 3", 3)
        self.report("sweep --rule pivot-1.56 --vary short=0.3,0.4 --vary power=1,2,-1 -o rows", 1)
