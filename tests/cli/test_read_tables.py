"""Tables as people have them: columns in any order, distances, two tables and other formats."""

import csv
import io
import itertools
import random

from test_read_formats import FormatTest
from tool import ROOT

CASES = ROOT / "tests" / "cases" / "tables"
IDS = [
    lambda v: str(v),
    lambda v: str(1000 + v),
    lambda v: str(100_000_007 + 7919 * v),
    lambda v: f"rec-{v:03}",
    lambda v: "Name " + "abcdefghijklmnopqrstuvwxyz"[v] * 2,
]
TITLES = [
    ("source", "target"),
    ("unique_id_l", "unique_id_r"),
    ("gene1", "gene2"),
    ("P", "Q"),
    None,
]
VALUES = [
    (None, None, ""),
    ("sign", lambda draw, plus: 1 if plus else -1, ""),
    ("weight", lambda draw, plus: draw.randint(1, 5) * (1 if plus else -1), ""),
    ("match_probability", lambda draw, plus: round(draw.uniform(0.01, 0.4) + plus / 2, 3), "0.5"),
]
EXTRAS = [
    (None, None),
    ("date", lambda row: f"2024-03-{1 + row % 28:02}"),
    ("index", lambda row: row),
    ("note", lambda row: ["seen twice", "new", "old"][row % 3]),
]


def random_table(seed):
    """Titles or None, rows, the places of the vertices and the value, the threshold, the +edges."""
    draw = random.Random(seed)
    name, titles = draw.choice(IDS), draw.choice(TITLES)
    (value_title, value, threshold), (extra_title, extra) = draw.choice(VALUES), draw.choice(EXTRAS)
    pairs = draw.sample(list(itertools.combinations(range(20), 2)), draw.randint(25, 60))
    pairs = [draw.sample(pair, 2) for pair in pairs]
    is_plus = [not value or row % 3 > 0 for row in range(len(pairs))]
    columns = [[name(pair[end]) for pair in pairs] for end in range(2)]
    columns += [[value(draw, plus) for plus in is_plus]] if value else []
    columns += [[extra(row) for row in range(len(pairs))]] if extra else []
    order = draw.sample(range(len(columns)), len(columns))
    titles = titles and [title for title in (*titles, value_title, extra_title) if title]
    rows = list(zip(*(columns[at] for at in order), strict=True))
    places = [order.index(at) + 1 for at in range(3 if value else 2)]
    plus = {frozenset(map(name, pair)) for pair, own in zip(pairs, is_plus, strict=True) if own}
    return titles and [titles[at] for at in order], rows, places, threshold, plus


class Tables(FormatTest):
    def test_no_order_of_columns_is_misread_in_silence(self):
        outcomes = []
        for seed in range(600):
            titles, rows, places, threshold, plus = random_table(seed)
            text = io.StringIO()
            csv.writer(text).writerows([titles] * bool(titles) + rows)
            self.write("g", text.getvalue())
            options = f"--threshold {threshold}" if threshold else ""
            done = self.run_tool(f"convert g -o out.txt {options}", status=None)

            def read(options):
                return {pair for pair, weight in self.weights("g", options).items() if weight > 0}

            with self.subTest(seed=seed, text=text.getvalue()[:150], notes=done.stderr):
                is_right = done.returncode == 0 and read(options) == plus
                outcomes.append(is_right)
                if not is_right:
                    self.assertRegex(done.stderr, "--columns|--header|--values")
                    named = (
                        "--columns " + ",".join(map(str, places)) + " --header yes" * bool(titles)
                    )
                    self.assertEqual(read(f"{options} {named}"), plus)
        self.assertGreater(sum(outcomes), 450)

    def test_the_cases(self):
        for command, answer in [
            ("score_first.csv --threshold 0.5", (4, 2, 0)),
            ("two_tables.csv", "--two-tables"),
            ("two_tables.csv --one-table", (4, 3, 0)),
            ("two_tables.csv --two-tables", (8, 4, 0)),
            ("probabilities.csv", "--threshold"),
            ("probabilities.csv --threshold 0.5", (4, 2, 0)),
            ("distances.csv --threshold 0.5", "--distances"),
            ("distances.csv --threshold 0.5 --distances", (4, 2, 0)),
            ("evalues.abc --threshold 1e-10", "--distances"),
            ("evalues.abc --threshold 1e-10 --distances", (4, 2, 0)),
            ("signed_1_2.edges", "--threshold"),
            ("matrix_error_cell.csv --threshold 0.5", (4, 2, 0)),
            ("matrix_rows_sorted.csv", (4, 2, 0)),
            ("infinite.txt --weighted", (3, 2, 2)),
            ("percent.csv --separator %", (6, 3, 0)),
            ("cost_matrix.cm --weighted", (4, 3, 1.5)),
            ("counts_then_tabs.txt --header counts", (4, 2, 0)),
            ("signed.net", (4, 2, 0)),
            ("signed.gml", (4, 2, 0)),
            ("signed.graphml", (4, 2, 0)),
            ("nfd_names.csv", "Unicode forms"),
        ]:
            name, *options = command.split()
            with self.subTest(command):
                if isinstance(answer, str):
                    done = self.run_tool("solve", CASES / name, *options, status=2)
                    self.assertIn(answer, done.stderr)
                    continue
                solved = self.result("solve", CASES / name, *options)
                self.assertEqual((solved["vertices"], solved["plus_edges"], solved["cost"]), answer)

    def test_distances_attract_below_the_threshold(self):
        self.assertEqual(
            self.plus_edges((CASES / "evalues.abc").read_text(), "--threshold 1e-10 --distances"),
            {"pA-pB", "pC-pD"},
        )
        self.refused("solve g --distances", "--threshold")

    def test_two_tables_in_the_output(self):
        self.result("solve --two-tables -o labels", CASES / "two_tables.csv")
        self.assertEqual(self.read("labels").split()[2:6], ["left:0", "0", "right:0", "0"])
        self.assertEqual(
            self.result("cost --two-tables", CASES / "two_tables.csv", "labels")["cost"], 0
        )

    def test_matrices_by_name_and_by_halves(self):
        for text, options in [
            ('"","X1","X2","X3"\n"1",1,0.9,0.1\n"2",0.9,1,0.8\n"3",0.1,0.8,1\n', "--threshold 0.5"),
            (",3,1,2\n1,0.1,1,0.9\n2,0.8,0.9,1\n3,1,0.1,0.8\n", "--threshold 0.5"),
            (",1,2,3\n1,0,1,9\n2,0,0,2\n3,0,0,0\n", "--threshold 5 --distances"),
            (",1,2,3\n1,1,.5000001,.1\n2,.5000002,1,.8\n3,.1,.8,1\n", "--threshold 0.5 --weighted"),
            ("1§2\n2§3\n", "--separator §"),
        ]:
            with self.subTest(text):
                self.assertEqual(self.plus_edges(text, options), {"1-2", "2-3"})
        self.refused(
            "solve " + self.write("g", ",a,b,x\na,1,1,-1\nb,1,1,1\nc,-1,1,1\n"),
            "g:1:",
            "x has no row",
        )
        misspelt = ",a,b,c,d\nA,1,1,-1,1\nb,1,1,1,1\nc,-1,1,1,1\nd,1,1,1,1\n"
        self.refused("solve " + self.write("g", misspelt), "g:1:", "a has no row")
        square_by_chance = "a b 1 7 8\nc d 1 7 9\nd e -1 6 8\ne a 1 5 8\nb c 1 7 3\n"
        self.refused("solve " + self.write("g", square_by_chance), "g:1:", "--values 3")

    def test_other_formats_and_their_limits(self):
        edge = '<edge source="a" target="b"/>'
        edge += '<edge source="b" target="c"><data key="w">-2</data></edge>'
        key = '<key id="w" for="edge" attr.name="score"><default>3</default></key>'
        for text in [
            f"<graphml>{key}<graph>{edge}</graph></graphml>",
            'Creator "x"\ngraph[node[id 1 label "&#97;"]node[id 2 label "b"]'
            "edge[source 1 target 2]]",
            '*Vertices 3\n1 "a"\n2 b\n3 "c c"\n*Matrix\n0 1 0\n1 0 -1\n0 -1 0\n',
            "*vertices 2\n1 a 0.1 0.2\n2 b\n*Edgeslist\n1 2\n",
        ]:
            self.assertEqual(self.plus_edges(text), {"a-b"})
        for text, words in [
            ("graph [ " + "a [ " * 100, "nested"),
            ("graph [\n edge [ source 1 ]\n]", "g:2:"),
            ("<graphml>" + "<a>" * 100, "nested"),
            ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "declarations"),
            ("<graphml>\n<graph>\n</graphml>", "g:3: bad XML"),
            ("*Vertices 99999999\n", "vertices"),
            ("*Vertices 2\n*Edges\n1 3\n", "g:3:"),
        ]:
            self.refused("solve " + self.write("g", text), words)

    def test_layouts_of_labels(self):
        self.assertEqual(
            self.result("cost", CASES / "four.gr", CASES / "cluster_first.csv")["cost"], 0
        )
        for labels in (
            CASES / "groups_per_line.txt",
            self.write("l", "7 ash\n7 beech\n8 cedar\n8 elm\n"),
        ):
            self.assertEqual(self.result("cost", CASES / "pairs.txt", labels)["cost"], 0)
