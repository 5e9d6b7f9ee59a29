"""With no option, an input gives its one right result, or a refusal that names the cause."""

import csv
import json
import shutil

from readings import Reading
from tool import DATA, ROOT, ToolTest, needs_data

PAIRED = "orla pim | quin runa"
TRIO = "orla pim quin | runa sefa"
PRISM = "orla runa | pim sefa | quin tam"
SCORES = "scores.csv --threshold 0.5"
# The operands of solve; its clusters, or None; and some of its figures.
SOLVED = [
    ("sizes.csv", PAIRED, {"cost": 2}),
    ("sizes.csv --signs", "orla quin runa | pim", {"cost": 1}),
    ("prism.csv --objective modularity", PRISM, {"modularity": 0.5}),
    ("prism.csv --objective cpm --resolution 0.8", PRISM, {"cpm": 27.6}),
    ("cannot_link.csv", None, {"cost": 2, "clusters": 2}),
    ("allies.txt", "orla pim quin runa sefa | tam uli", {"cost": 0}),
    ("allies.txt --missing -1", None, {"cost": 2}),
    ("probabilities.csv --threshold 0.5", "11 12 | 13 14", {}),
    ("distances.csv --threshold 0.5 --distances", PAIRED, {}),
    ("distances.csv --threshold 0.5 --similarities", None, {"plus_edges": 4}),
    ("cor_and_p.csv", "ga gb | gc gd", {}),
    ("source_last.csv", "11 21 | 12 22", {}),
    ("verdicts.csv", "11 12 | 13 14", {}),
    ("trust.gml", "orla pim | quin", {}),
    ("both_signs.txt --repeats sum", "orla | pim | quin runa", {}),
    ("pathway.sif --relation all", None, {"plus_edges": 5}),
    ("loops.txt --objective modularity --drop-loops", None, {"modularity": 5 / 14}),
    ("calls.txt --objective modularity --repeats sum", PAIRED, {"modularity": 0.25}),
    ("pairs.txt --objective cpm --resolution 0.5", TRIO, {}),
    ("two_tables.csv --two-tables", None, {"vertices": 6, "clusters": 3}),
    ("hashtags.csv", "#jam #scones #tea | kite wind", {}),
    ("header.csv --header yes", None, {"vertices": 6}),
    ("float_ids.csv --exact-names", None, {"vertices": 6}),
    ("cyrillic.csv --encoding Windows-1251", "Захар Ольга | Ирина Фёдор", {}),
    ("line_break.csv --threshold 0.5", "11 12 | 13 14", {}),
    (f"{SCORES} --truth records.csv", None, {"f1": 1}),
    (f"{SCORES} --previous records.csv", None, {"moved": 0, "split": 0}),
    (f"{SCORES} --sources records.csv", None, {"sources": 2, "cost": 0}),
    ("minus_one.txt --objective cpm --resolution 0.1", None, {"cpm": 0.9, "clusters": 2}),
    ("signed.sif", "A B | C", {}),
    ("nested.json", "a | b | c", {}),
    ("stray_tab.sif", "A B | C D | E F", {}),
    ("hash.sif --comments none", None, {"vertices": 5, "plus_edges": 4}),
    ("letter_case.dl", None, {"plus_edges": 3, "cost": 0}),
    ("tuple.json", None, {"plus_edges": 1}),
    ("ucinet_export.dl", "a b | c", {}),
    ("path.graph --weighted", None, {"vertices": 3, "plus_edges": 2}),
]
REFUSED = [
    ("solve probabilities.csv", "--threshold"),
    ("solve percent_scores.csv", "--threshold"),
    ("lp percent_scores.csv", "--threshold"),
    ("baseline pivot percent_scores.csv", "--threshold"),
    ("solve distances.csv --threshold 0.5", "--distances"),
    ("solve distances.csv --objective modularity --weighted", "--distances"),
    ("solve two_separators.txt", "separators"),
    ("solve both_signs.txt", "--repeats"),
    ("solve both_signs.txt --signs --missing -1", "--repeats"),
    ("solve pathway.sif", "'activates', 'inhibits'", "--relation all"),
    ("solve loops.txt --objective modularity", "2 loops"),
    ("solve calls.txt --objective modularity", "--repeats"),
    ("solve pairs.txt --objective cpm", "--resolution"),
    ("solve two_tables.csv", "--two-tables", "--one-table"),
    ("solve header.csv", "header.csv:1:", "--header"),
    ("solve margins.csv --threshold 5", "'Total'"),
    ("solve total_row.csv", "'Total'"),
    ("solve float_ids.csv", "float_ids.csv:3:", "'12.0' and '12'"),
    ("solve no_break_space.csv", "'Pim Oss'"),
    ("solve missing_ids.csv", "missing_ids.csv:2:", "'NA'"),
    ("solve rounded_ids.csv", "rounded"),
    ("solve cyrillic.csv", "cyrillic.csv:2:", "--encoding"),
    ("solve hash.sif", "--comments"),
    ("solve lower.phy --distances --threshold 0.05", "PHYLIP"),
    (f"solve {SCORES} --sources sources_float.csv", "'1.0'"),
    (f"solve {SCORES} --sources sources_case.csv", "'shop' and 'Shop'"),
    ("solve modularity_minus_one.txt --objective modularity --repeats sum", "negative"),
    ("precluster sizes.csv", "give --signs\n"),
    ("lp allies.txt --method subcluster", "--signs --missing -1"),
]
IDLE = [
    "solve pairs.txt --threshold 0.5",
    "solve pairs.txt --resolution 2",
    "solve pairs.txt --set short=0.3",
    "solve prism.csv --objective cpm --resolution 0.5 --missing -1",
    "solve trust.gml --separator ,",
    "solve path.graph --values w",
    "lp pairs.txt --level 4",
    "generate gnp --clusters 3",
    "prove --rule pivot-1.56 --pieces 3",
]


class Defaults(ToolTest):
    def setUp(self):
        super().setUp()
        for folder in "cases/defaults", "stored/readings":
            shutil.copytree(ROOT / "tests" / folder, self.folder / folder.partition("/")[2])
        self.folder /= "defaults"

    def clusters(self, name="labels.tsv"):
        rows = csv.reader(self.read(name).splitlines()[1:], delimiter="\t")
        return dict(rows)

    def test_the_right_results(self):
        for operands, expected, figures in SOLVED:
            with self.subTest(operands):
                solved = self.result(f"solve {operands} -o labels.tsv --certificate c")
                self.assertEqual((solved["optimal"], solved["warnings"]), (True, []))
                for key, value in figures.items():
                    self.assertAlmostEqual(solved[key], value, 12, key)
                found = self.clusters()
                groups = {frozenset(u for u in found if found[u] == c) for c in found.values()}
                if expected:
                    self.assertEqual(groups, {frozenset(g.split()) for g in expected.split("|")})

    def test_refusals(self):
        for command, *words in REFUSED + [(command, "no effect") for command in IDLE]:
            with self.subTest(command):
                self.refused(command + " --quiet", *words)
        self.refused("sdp --rule pivot-1.56 --signs", "no option --signs")

    def test_more_inputs_of_these_kinds(self):
        for text, words in [
            ("source,target,kind\na,b,ally\nb,c,rival\na,c,ally\n", "'kind'"),
            ("source,target,weight,type\na,b,2,pos\nb,c,3,neg\n", "--values type"),
            ("a,b,r2d,pvalue\nx,y,0.5,0.1\ny,z,-0.5,0.2\n", "--values r2d or --values pvalue"),
            ("id_l,id_r,score\nno.,no.2,\n1,2,-1\n", "g:2:"),
            ("orla pim\norla. quin\n", "'orla.'"),
            ("Orla pim\norla quin\n", "'Orla' and 'orla'"),
            ("a,b\nb,c\na,c\n#tea,jam\n", "g:4:"),
            ('a,b\n"c,d\ne",f\n', "line break"),
            (",a,b,c,z\na,0,9,1,10\nb,9,0,2,11\nc,1,2,0,3\nz,10,11,3,24\n", "sums"),
        ]:
            with self.subTest(text):
                self.refused("solve " + self.write("g", text), words)
        for text, vertices, cost in [
            ("#made by hand\na b\nb c\n#a c\nx7Q x7q\n", 5, 1),
            ("1 2 1289241911\n2 3 1289241941\n", 3, 1),
            ("a b 1\nb c 1\na c 0\n", 3, 1),
            ("0,1,0,0,0\n0,0,1,0,0\n1,0,0,0,0\n0,0,0,0,1\n0,0,0,1,0\n", 5, 0),
            ('u,v,note,w\r\na,b,"x\r\n""y"",\r\n",2\r\nb,c,"\n",-1\r\n', 3, 0),
        ]:
            with self.subTest(text):
                solved = self.result("solve " + self.write("g", text))
                self.assertEqual((solved["vertices"], solved["cost"]), (vertices, cost))

    def test_cells_with_line_breaks_all_through_a_long_file(self):
        rows = (f'{2 * i},{2 * i + 1},"a\n7,8,x\nb",0.9\n' for i in range(3000))
        self.write("g", "id_l,id_r,text,score\n" + "".join(rows))
        solved = self.result("solve g --threshold 0.5")
        self.assertEqual((solved["vertices"], solved["clusters"]), (6000, 3000))

    def test_labels(self):
        scored = self.result("cost pairs.txt labels_na.csv")
        self.assertEqual((scored["cost"], scored["clusters"]), (1, 3))
        self.assertEqual(self.result("cost numbered.txt membership.txt")["cost"], 0)
        self.refused("cost numbered.txt " + self.write("l", "1\n1.0\n1\n2\n2\n"), "'1.0'")
        why = self.result("explain explain_sum.txt explain_sum.labels c d --repeats sum")
        self.assertEqual((why["possible"], why["margin"]), (True, 1))

    def test_earlier_files_stay_whole(self):
        for graph, name in ("pairs.txt", "register.csv"), ("empty.csv", "ids.tsv"):
            before = self.read(name)
            self.refused(f"solve {graph} --previous {name} -o {name}", name)
            self.assertEqual(self.read(name), before)

    def test_a_retired_id_never_returns(self):
        for day in "day2.txt", "day2.txt", "day3.txt":
            self.result(f"solve {day} --previous ids.tsv -o ids.tsv")
            self.assertEqual(self.result(f"cost {day} ids.tsv")["cost"], 0)
        self.assertEqual(set(self.clusters("ids.tsv").values()), {"7", "9"})

    def test_ids_survive_a_change_in_the_form_of_names(self):
        self.result("solve sourced_day1.csv -o ids.tsv")
        for day, new, gone in (2, 2, 0), (1, 0, 2):
            solved = self.result(f"solve sourced_day{day}.csv --previous ids.tsv -o ids.tsv")
            changes = [solved[key] for key in ("new_vertices", "gone_vertices", "moved")]
            self.assertEqual(changes, [new, gone, 0])
        self.write("t", "id,source,cluster\n1,shop,a\n2,club,a\n1,club,b\n5,shop,b\n")
        self.assertEqual(self.result("solve sourced_day2.csv --truth t")["f1"], 1)
        self.write("t", "1,a\n2,a\n")
        self.refused("solve sourced_day2.csv --truth t", "t:1:", "several sources")

    def test_a_file_holds_what_its_name_says(self):
        self.result("solve pairs.txt -o out.csv")
        self.assertEqual(self.read("out.csv").splitlines()[:2], ["vertex,cluster", "orla,0"])
        self.result("solve formula.tsv --output-format edits -o e.csv")
        self.assertIn("x,=1+1,", next(csv.reader(self.read("e.csv").splitlines())))
        self.result("generate star -o star.mtx")
        self.assertTrue(self.read("star.mtx").startswith("%%MatrixMarket"))
        for flag in "-o o.xlsx", "-o o.parquet", "-o o.tsv.gz", "--review o.tsv", "--report o.pdf":
            self.refused(f"solve pairs.txt {flag}", "cannot write")
        self.assertEqual([*self.folder.glob("o.*")], [])

    def test_a_converted_graph_is_the_same_problem(self):
        potts = "--objective cpm --resolution 0.1"
        for ending in "csv", "txt", "mtx", "dimacs":
            for name, options in ("sizes.csv", ""), ("allies.txt", ""), ("minus_one.txt", potts):
                self.result(f"convert {name} -o copy.{ending}")
                costs = [
                    self.result(f"solve {g} {options}")["cost"] for g in (name, f"copy.{ending}")
                ]
                self.assertEqual(costs[0], costs[1], (name, ending))
            self.result(f"convert percent_scores.csv -o copy.{ending}")
            self.refused(f"solve copy.{ending}", "--threshold")

    def test_a_certificate_names_its_problem(self):
        self.result("solve distances.csv --threshold 0.5 --distances --missing 0 --certificate c")
        verdict = self.result("verify c distances.csv")
        named = {"objective": "disagreements", "values": "weights", "missing": 0, "distances": True}
        self.assertEqual({key: verdict[key] for key in named}, named)
        self.result("solve allies.txt --certificate c")
        self.result("verify c allies.txt --missing -1", status=1)
        forged = json.loads(self.read("c")) | {"missing": "-1"}
        self.result("verify", self.write("c", json.dumps(forged)), "allies.txt", status=1)

    def test_released_certificates_verify_with_no_new_option(self):
        for name, graph, values, cost in [
            ("sizes", "sizes.csv", "signs", 1),
            ("allies", "allies.txt", "signs", 2),
            ("allies_weighted", "allies.txt --weighted", "weights", 2),
            ("both_signs", "both_signs.txt", "signs", 0),
            ("cyrillic", "cyrillic.csv", "signs", 0),
            ("probabilities", "probabilities.csv", "signs", 1),
            ("float_ids", "float_ids.csv", "signs", 0),
            ("loops", "loops.txt", "signs", 9 / 14),
            ("prism", "prism.csv", "signs", 0.6),
            ("scores", SCORES, "signs", 0),
        ]:
            verdict = self.result(f"verify ../readings/{name}.json {graph}")
            self.assertEqual((verdict["optimal"], verdict["values"]), (True, values), name)
            self.assertAlmostEqual(verdict["cost"], cost, 12, name)

    def test_released_false_proofs_are_rejected(self):
        for operands in [
            "false_cpm.json minus_one.txt --weighted",
            "false_cpm.json minus_one.txt",
            "false_modularity.json modularity_minus_one.txt --weighted --repeats sum",
        ]:
            self.assertFalse(self.result(f"verify ../readings/{operands}", status=1)["valid"])

    def test_released_checkpoints_resume_with_the_options_that_are_named(self):
        for name, operands in [
            ("allies", "allies.txt"),
            ("prism", "prism.csv"),
            ("sizes", "sizes.csv"),
            ("sizes_cpm", "sizes.csv --objective cpm --resolution 0.1"),
        ]:
            command = f"solve {operands} --checkpoint ../readings/{name}.saved"
            advice = self.run_tool(command, status=2).stderr.rpartition(" give ")[2]
            self.assertIn("resuming", self.run_tool(f"{command} {advice}").stderr)


def as_flags(options):
    flags = {True: "--weighted", False: "--signs", None: ""}[options["weighted"]]
    given = {
        key: value for key, value in options.items() if key != "weighted" and value is not None
    }
    return flags + "".join(f" --{key}={value}" for key, value in given.items())


def as_gml(rows):
    edges = "".join(f'edge [ source "{u}" target "{v}" weight {w} ]\n' for u, v, w in rows)
    return f"graph [\n{edges}]\n"


WRITERS = [
    lambda rows: "".join(f"{u} {v} {w}\n" for u, v, w in rows),
    lambda rows: "weight,source,target\r\n" + "".join(f"{w},{u},{v}\r\n" for u, v, w in rows),
    as_gml,
    lambda rows: json.dumps(
        {"edges": [{"source": u, "target": v, "weight": str(w)} for u, v, w in rows]}
    ),
]


class AgainstBruteForce(ToolTest):
    def test_every_objective_and_missing_weight(self):
        solved = 0
        for seed in range(900):
            case = Reading(seed)
            self.write("g", WRITERS[seed % len(WRITERS)](case.rows))
            command, optimum = f"solve g {as_flags(case.options)} --threads 1", case.optimum()
            with self.subTest(seed=seed, command=command, rows=case.rows):
                if optimum is None:
                    self.refused(command)
                    continue
                found = self.result(f"{command} -o labels --certificate c")
                labels = dict(line.split() for line in self.read("labels").splitlines())
                verdict = self.result("verify c g")
                for figure in (
                    found["cost"],
                    found["lower_bound"],
                    verdict["lower_bound"],
                    case.cost_of(labels),
                ):
                    self.assertAlmostEqual(figure, optimum, 9)
                solved += 1
        self.assertGreater(solved, 450)


@needs_data
class PublicData(ToolTest):
    def test_weights_count_with_no_option(self):
        records = DATA / "records"
        (graph,) = records.glob("abt-buy.[ct]s*")
        truth = records / "abt-buy.truth.csv.gz"
        self.assertGreater(
            self.result("solve --threshold 0.2 --max-rounds 2", graph, "--truth", truth)["f1"], 0.93
        )
