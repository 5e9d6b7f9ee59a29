"""Files as other programs write them, each with its right reading."""

import json

from tool import ROOT, ToolTest

INPUTS = ROOT / "tests" / "cases" / "inputs"
# The file and its options; then the vertices, the +edges and the cost.
READ = {
    "two_sources.csv --threshold 0.5": (7, 5, 0),
    "out.members --two-tables": (7, 5, 2),
    "two_relations.net --relation helps": (4, 2, 0),
    "two_networks.paj --relation autumn": (3, 1, 0),
    "other_key.txt --values trust": (5, 2, 0),
    "undeclared_key.graphml": (3, 1, 0),
    "rule_number.csv": (8, 4, 0),
    "three_rows.csv --threshold 0.5": (3, 1, 0),
    "flag_11.graph": (4, 2, 0),
    "prefixed.graphml": (3, 1, 0),
    "project.paj": (3, 1, 0),
    "two_mode.net": (5, 3, 1),
    "title_line.net": (3, 1, 0),
    "nan_value.net": (3, 1, 0),
    "time_marks.net": (3, 1, 0),
    "relation_prefix.net": (3, 1, 0),
    "hex_floats.graphml --weighted": (3, 1, 0),
    "padded_booleans.graphml": (3, 1, 0),
    "text_values.graphml --values none": (3, 2, 1),
    "targets.sif": (4, 3, 0),
    "neighbours.adjlist": (5, 4, 0),
    "cytoscape_edges.csv": (4, 2, 0),
    "node_link.json": (4, 1, 0),
    "crew.dl": (4, 2, 0),
    "crew.lgl": (5, 4, 0),
}
REFUSED = {
    "out.members": "--two-tables",
    "two_relations.net": "'helps', 'avoids'",
    "other_key.txt": "--values trust",
    "parallel_edges.txt --objective modularity": "--repeats",
    "minus_one.txt --objective modularity --weighted": "'pim', 'quin'",
    "text_values.graphml": "'weight' is no number; --values none",
    "two_networks.paj": "'spring', 'autumn'",
    "two_relations.net --relation likes": "'helps', 'avoids'",
    "other_key.txt --values faith": "'trust'",
    "pairs.xlsx": "pip install 'cclp[tables]'",
}


class Inputs(ToolTest):
    def solve(self, case, *more, **options):
        name, *flags = case.split()
        return self.run_tool("solve --json", INPUTS / name, *flags, *more, **options)

    def test_the_right_readings(self):
        for case, expected in READ.items():
            with self.subTest(case):
                found = json.loads(self.solve(case).stdout)
                self.assertEqual((found["vertices"], found["plus_edges"], found["cost"]), expected)

    def test_a_warning_is_in_the_result_too(self):
        done = self.solve("nan_value.net --quiet")
        self.assertIn("empty values", json.loads(done.stdout)["warnings"][0])
        self.assertRegex(self.solve("nan_value.net").stderr, "warning: .*empty values")

    def test_refusals_name_the_cause(self):
        for case, words in REFUSED.items():
            with self.subTest(case):
                self.assertIn(words, self.solve(case, status=2).stderr)

    def test_parallel_edges_add_up_under_modularity(self):
        done = self.solve("parallel_edges.txt --objective modularity --repeats sum")
        self.assertEqual(json.loads(done.stdout)["modularity"], 0.25)

    def test_hexadecimal_weights(self):
        self.run_tool("convert --weighted -o g.txt", INPUTS / "hex_floats.graphml")
        self.assertRegex(self.read("g.txt"), r"orla\spim\s3\n(.*\n)*pim\squin\s-0.5\n")

    def test_ids_stay_short_unless_sources_share_them(self):
        self.solve("two_sources.csv --threshold 0.5 -o labels")
        self.assertIn("shop:1\t0\nshop:2\t0\nclub:3\t0\nclub:1\t1\n", self.read("labels"))
        self.write("g", "source_dataset_l,id_l,source_dataset_r,id_r\nx,1,y,2\ny,2,x,3\nx,1,x,3\n")
        self.assertEqual(self.result("solve g --one-per-source -o labels")["cost"], 2)
        self.assertIn("\n1\t0\n", self.read("labels"))

    def test_a_threshold_picks_the_form_of_a_score(self):
        self.write("g", "match_weight,match_probability,id_l,id_r\n2,0.8,a,b\n-1,0.33,b,c\n")
        self.assertEqual(self.result("solve g")["plus_edges"], 1)
        self.assertEqual(self.result("solve g --threshold 0.3")["plus_edges"], 2)

    def test_one_spoilt_cell_does_not_change_the_reading_of_the_others(self):
        self.write("g", "score,id_l,id_r\nabout 0.9,a,b\n0.1,b,c\n0.8,c,d\n")
        self.refused("solve g --threshold 0.5", "g:2", "about 0.9")
        self.write("g", "name,shared name,w\na\xa0(x)\xa0b,a (x) b,1\nb (x) c,b (x) c,1\n")
        self.refused("solve g", "g:2", "SOURCE (RELATION) TARGET")
        self.write("g", "source_dataset_l,id_l,source_dataset_r,id_r\nx,1,y,2\ny,2,X,3\n")
        self.refused("solve g", "'x' and 'X'")
        self.write("g", "a b\n")
        self.refused("solve g --vertices " + self.write("more", "```\nc\n```\n"), "more:1", "fence")

    def test_every_form_of_ucinet(self):
        for body in [
            "format=fullmatrix\nlabels:\na,b,c\ndata:\n0 1 0\n1 0 -1\n0 -1 0\n",
            "labels embedded\ndata:\na b c\nb 1 0 -1\na 0 1 0\nc 0 -1 0\n",
            "format = nodelist1\nlabels:a b c\ndata:\n1 2\n3\n",
            'format=edgelist1 labels:\n"a","b","c"\ndata:\n1,2\n2,3,-1\n',
        ]:
            self.run_tool("solve -o labels", self.write("g", "DL N = 3\n" + body))
            self.assertEqual(self.read("labels"), "vertex\tcluster\na\t0\nb\t0\nc\t1\n", body)
