import re
import subprocess

from tool import ToolTest


class Help(ToolTest):
    def flags(self, command):
        page = self.run_tool(f"{command} --help").stdout
        if "cclp help graphs" in page:
            page += self.run_tool("help graphs").stdout
        return re.findall(r"^  (?:-o, )?(--[\w-]+)", page, re.M)

    def test_mistypes_get_a_suggestion(self):
        for command, hint in [
            ("slove g", "solve"),
            ("solve g --time-limt 3", "--time-limit"),
            ("solve g --time_limit=3", "--time-limit"),
            ("solve g --cert c", "--certificate"),
            ("round g z --trails 5", "--trials"),
        ]:
            self.assertRegex(self.run_tool(command, status=2).stderr, f"did you mean '?{hint}")
        self.assertNotIn("did you mean", self.run_tool("solve --xyzzy", status=2).stderr)

    def test_the_man_page_has_every_flag(self):
        manual = self.run_tool("help man").stdout.replace("\\-", "-")
        for command in self.commands():
            self.assertIn(f"cclp {command}", manual)
            for flag in self.flags(command):
                self.assertIn(flag, manual)

    def complete(self, *words):
        script = self.run_tool("help bash").stdout
        script += '\nCOMP_WORDS=(cclp "$@"); COMP_CWORD=$#'
        script += '\n_cclp cclp "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'
        return subprocess.check_output(["bash", "-c", script, "-", *words], text=True).split()

    def test_completion(self):
        self.assertEqual(self.complete("sw"), ["sweep"])
        self.assertEqual(self.complete("solve", "--backend", "c"), ["cpu", "cuda"])
        for command in self.commands():
            self.assertEqual(sorted(self.complete(command, "--")), sorted(self.flags(command)))

    def test_a_device_that_is_absent(self):
        self.refused(
            "solve --backend cuda --device 1000 " + self.write("g", "a b\nb c\n"), "error", status=3
        )
