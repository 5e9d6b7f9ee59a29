import re
import unittest

from tool import ROOT


def includes(path):
    return re.findall(r'#include "(\w+)/([\w/]+)\.h"', path.read_text())


class Layers(unittest.TestCase):
    def test_includes_follow_the_architecture(self):
        page = (ROOT / "docs" / "architecture.md").read_text()
        table = page.split("| folder |")[1].split("\n\n")[0]
        rows = [re.findall(r"`(\w+)`", row.split("|")[1]) for row in table.splitlines()[2:]]
        order = [folder for row in rows for folder in row]
        self.assertEqual(sorted(order), sorted(path.name for path in (ROOT / "src").iterdir()))
        for at, folder in enumerate(order):
            for path in (ROOT / "src" / folder).rglob("*.[ch]"):
                for used, _ in includes(path):
                    self.assertIn(used, ["cclp", *order[: at + 1]], path)

    def test_the_tool_uses_the_public_api(self):
        for path in (ROOT / "src" / "cli").rglob("*.[ch]"):
            for used, header in includes(path):
                if used not in ("cli", "cclp"):
                    self.assertFalse((ROOT / "src" / used / f"{header}.c").exists(), path)
