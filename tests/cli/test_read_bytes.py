import gzip
import shutil

from tool import ROOT, ToolTest

PATH = "p cep 3 2\n1 2\n2 3\n"


class Graphs(ToolTest):
    def test_malformed_graphs_name_file_line_and_cause(self):
        cases = [
            ("p cep 3 3\n1 2\n2 3\n", "g:3", "ends after 2 of its 3"),
            ("p cep 3 1\n1 2\n2 3\n", "g:3", "more edges"),
            ("p cep 3 2\n1 2\n2\n", "g:3", "two vertex numbers"),
            ("c hello\np cep 3 2\n1 4\n2 3\n", "g:3", "vertex 4 is out of the range"),
            ("p cep 3 9\n0 1\n" + "1 2\n" * 8, "g:2", "vertex 0 is out of the range"),
            ("p cep 3\n", "g:1", "header"),
            ("p cep 1000000000000 0\n", "g:1", "vertices"),
            ("a b\nc\n", "g:2", "two vertex names"),
            ("a b 1\nb c x\n", "g:2", "not a number"),
            ("a b\nb c d e\n", "g:2", "columns"),
            ("a b\n\0", "g:2", "not a text file"),
            ("%%MatrixMarket matrix\n", "g:1", "banner"),
            (gzip.compress(PATH.encode())[:-9], "g:", "cut short"),
        ]
        for text, *words in cases:
            with self.subTest(text):
                self.refused("solve " + self.write("g", text), *words)
        self.refused("solve absent", "absent", "No such file")

    def test_empty_graph_and_single_vertex(self):
        for n in (0, 1):
            self.write("g", f"p cep {n} 0\n")
            solved = self.result("solve g -o labels --certificate c")
            self.assertEqual((solved["cost"], solved["optimal"], solved["clusters"]), (0, True, n))
            self.assertTrue(self.result("verify c g")["valid"])
            self.assertEqual(self.result("lp g -o z")["lp_value"], 0)
            self.assertEqual(self.result("round g z --rule pivot-1.56")["best_cost"], 0)
            self.assertEqual(self.result("cost g labels")["cost"], 0)
            self.assertEqual(self.result("precluster g")["atoms"], n)
            self.assertEqual(
                self.result("triangles g z --rule pivot-1.56 --alpha 1.5")["total_cost"], 0
            )

    def test_ways_of_saving_give_the_same_graph(self):
        rows = 'source,target\n"Ann Lee",Zoë\nZoë,"Bo, Jr"\n'
        for data in [
            rows.encode(),
            rows.replace("\n", "\r\n").encode("utf-8-sig"),
            rows.replace("\n", "\r").encode(),
            gzip.compress(rows.strip().encode()),
        ]:
            self.write("g", data)
            solved = self.result("solve g -o labels")
            self.assertEqual((solved["vertices"], solved["plus_edges"], solved["cost"]), (3, 2, 1))
            self.assertIn("Zoë\t", self.read("labels"))
            self.assertEqual(self.result("cost g labels")["cost"], 1)
            self.result("lp g -o z")
            self.assertEqual(self.result("round g z --rule cluster")["lp_value"], 1)


class OtherFiles(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("g", PATH)

    def test_malformed_solutions(self):
        head = "# cclp-solution 1\n"
        for text, *words in [
            ("0.5 1 2\n", "z:1", "first line"),
            ("# cclp-solution 2\n", "z:1", "version 2"),
            (head + "0.6 1 2\n0.6 2 3\n", "z:3", "mass 1.2"),
            (head + "0.5 1 4\n", "z:2", "out of the range"),
            (head + "0.5 1 1\n", "z:2", "twice"),
            (head + "-0.5 1 2\n", "z:2", "negative"),
            (head + "nan 1 2\n", "z:2", "not a number"),
            (head + "0.5 1 2\n0.5", "z:3", "no vertices"),
            (head + "# sets 2\n0.5 1 2\n", "z:3", "ends after 1"),
        ]:
            with self.subTest(text):
                self.refused(f"round g {self.write('z', text)} --rule cluster", *words)

    def test_malformed_labels(self):
        for text, *words in [
            ("1\t0\n2\t0\n", "l:2", "without vertex '3'"),
            ("1\t0\n1\t0\n", "l:2", "twice"),
            ("9\t0\n", "l:1", "out of the range"),
        ]:
            self.refused("cost g " + self.write("l", text), *words)

    def test_malformed_rules_and_grids(self):
        head = "# cclp-rule 1\nplus-in [0, 1] 1\nplus-out [0, 1] 0\n"
        for text, *words in [
            ("minus [0, 1] 2*y\n", "r:4", "outside [0, 1]"),
            ("minus [0, 0.4] y\nminus (0.5, 1] y\n", "r:5", "gap"),
            ("minus [0, 0.4) y\nminus (0.4, 1] y\n", "r:5", "gap"),
            ("minus [0, 0.4] y\nminus [0.4, 1] y\n", "r:5", "overlaps"),
            ("minus [0, 0.9] y\n", "r:4", "gap"),
            ("minus [0, 1] 0.5\n", "r:4", "0 at x = 1"),
            ("minus [0, 1] y +\n", "r:4", "expected"),
            ("draw once\n", "r:4", "'draw shared'"),
            ("draw shared\ndraw independent\n", "r:5", "second 'draw'"),
        ]:
            with self.subTest(text):
                self.refused("triangles --rule " + self.write("r", head + text), *words)
        self.write("grid", "0\n0.5\n0.4\n1\n")
        self.refused("sdp --rule pivot-1.56 --alpha 1.5 --grid grid", "grid:3", "not sorted")

    def test_labels_as_other_programs_write_them(self):
        for text in [
            "Clusters found\n\nNode;Community;\n1;a;\n;;\n2;a;\n3;b;\n",
            "cluster,size,vertex\n0,2,1\n0,2,2\n1,1,3\n",
            "7\n7\n0\n",
            '# by hand\n"1" x\n"2" x\n"3" y',
        ]:
            self.assertEqual(self.result("cost g", self.write("l", text))["cost"], 1)

    def test_solutions_rules_and_grids_from_a_spreadsheet(self):
        for text in [
            "My z\n# CCLP-Solution 1\n0,5 1 2\n0,5 2 3\n",
            "#;cclp-solution;1\r\n0,5;1;2\r\n;;\r\n0,5;2;3",
        ]:
            self.write("z", text.encode("utf-16"))
            self.assertEqual(
                self.result("round g z --rule cluster --encoding UTF-16")["lp_value"], 1
            )
        lines = ["plus-in [0, 1] 1", "plus-out [0, 0.4] 1", "plus-out (0.4, 1] 0", "MINUS [0, 1] y"]
        self.write("r", "Rule,\n# cclp-rule 1,\n" + "".join(f'"{line}",\n' for line in lines))
        self.assertAlmostEqual(self.result("triangles --rule r")["best_alpha"], 14 / 9)
        for text in ["x\n0\n0,4\n0,75\n1\n", "0;0,4;0,75;1", '"0","0.4","0.75","1"', "0, .4 .75,1"]:
            self.write("grid", text)
            self.assertEqual(self.result("sdp --rule r --alpha 1.9 --grid grid")["intervals"], 3)

    def test_outputs_are_checked_first_and_written_whole(self):
        self.refused("solve g -o g", "also an input")
        self.refused("solve g -o absent/labels", "cannot write")
        self.refused("solve g -o /dev/full", "No space", status=3)
        self.result("solve g -o labels")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["g", "labels"])

    def test_usage_errors(self):
        self.refused("cluster", "unknown command")
        self.refused("solve g --seeds 1", "no option --seeds")
        self.refused("solve g --threads -1", "threads must be")
        self.refused("round g", "usage")


class Released(ToolTest):
    """The folder holds what release 0.1.0 wrote."""

    def test_stored_files_open(self):
        shutil.copytree(ROOT / "tests" / "stored", self.folder, dirs_exist_ok=True)
        self.assertEqual(self.result("verify k5.json k5.gr")["lower_bound"], 15)
        self.assertAlmostEqual(self.result("verify ratio.json")["alpha"], 1.7)
        optimum = self.result("verify names.json names.csv")["lower_bound"]
        self.assertEqual(self.result("cost names.csv names.tsv")["cost"], optimum)
        self.assertLessEqual(
            self.result("round names.csv names.z --rule cluster")["lp_value"], optimum
        )
        self.assertIn("resuming", self.run_tool("solve names.csv --checkpoint names.saved").stderr)
        stored = self.read("sweep.csv")
        self.result("sweep --rule pivot-1.56 --vary short=0.3,0.4,0.5 -o sweep.csv")
        self.assertEqual(self.read("sweep.csv").splitlines()[:-1], stored.splitlines())
