import csv
import gzip
import itertools
import random
import resource
import signal
import zlib

from tool import DATA, ToolTest, needs_data

FORMATS = ["pace", "edges", "dimacs", "metis", "mtx", "multicut", "cplib", "matrix", "csv"]
NAMES = ["Zoë", "Ann Lee", "Bo, Jr", 'the "x"', "=1+1", "'=2", "#tag", "<b>", "007", "7", "a;b"]
LEFT_OUT = {"'=2", "7"}
SIGNS = "--signs --missing -1 --repeats max"
SAVINGS = [
    (lambda text: text.encode(), ""),
    (lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"), ""),
    (lambda text: text.replace("\n", "\r").encode("utf-16"), "--encoding UTF-16"),
    (lambda text: text.encode("utf-16-be"), "--encoding UTF-16BE"),
    (lambda text: text.encode("cp1252"), "--encoding Windows-1252"),
    (lambda text: gzip.compress(text.rstrip("\n").encode()), ""),
]


class FormatTest(ToolTest):
    def weights(self, name, options=""):
        """Every pair's weight, by the vertices' names."""
        self.run_tool(f"convert {name} --to matrix -o read.out {options}")
        lines = [line for line in self.read("read.out").splitlines() if line[0] != "#"]
        head, *rows = csv.reader(lines)
        names = [name[1:] if name.startswith(("'=", "''=")) else name for name in head[1:]]
        return {
            frozenset((u, v)): float(row[j + 1])
            for u, row in zip(names, rows, strict=True)
            for j, v in enumerate(names)
            if u != v
        }

    def plus_edges(self, text, options=""):
        weights = self.weights(self.write("g", text), options)
        return {"-".join(sorted(pair)) for pair, weight in weights.items() if weight > 0}


class RoundTrips(FormatTest):
    def test_each_format_and_way_of_saving(self):
        for seed, (missing, weighted) in enumerate([(-1, False), (-1, True), (0, True)]):
            draw = random.Random(seed)
            expected = {frozenset(pair): missing for pair in itertools.combinations(NAMES, 2)}
            rows = [("source", "target", "weight"), (NAMES[-1], NAMES[-1], 1)]
            for u, v in draw.sample(list(itertools.combinations(NAMES[:-1], 2)), 25):
                weight = draw.choice([draw.uniform(-3, 3), 2.5]) if weighted else 1
                expected[frozenset((u, v))] = weight
                rows.append((u, v, weight))
            with open(self.folder / "source", "w", newline="") as file:
                guarded = [["'" + c if c == "'=2" else c for c in row] for row in rows]
                csv.writer(file, quoting=csv.QUOTE_ALL).writerows(guarded)
            options = f"--missing {missing} --exact-names"
            for form in FORMATS[weighted:]:
                self.run_tool(f"convert source --to {form} -o written --names names {options}")
                numbered = dict(
                    list(csv.reader(self.read("names").splitlines(), delimiter="\t"))[1:]
                )
                if form in ("edges", "matrix", "csv"):
                    numbered = {}
                for number, (save, encoding) in enumerate(SAVINGS):
                    with self.subTest(form=form, seed=seed, saving=number):
                        saved = self.write("saved", save(self.read("written")))
                        found = self.weights(saved, encoding)
                        renamed = {
                            frozenset(numbered.get(u, u) for u in pair): weight
                            for pair, weight in found.items()
                        }
                        self.assertEqual(renamed, expected)

    def test_names_come_back_and_stay_text(self):
        quoted = ['"' + name.replace('"', '""') + '"' for name in NAMES if name not in LEFT_OUT]
        self.write("g", "".join(f"{u},{v}\n" for u, v in itertools.pairwise(quoted)))
        self.result("solve g -o l.tsv")
        self.result("solve g -o l.csv --output-format csv")
        self.result("lp g -o z")
        tabbed = {row[0] for row in csv.reader(self.read("l.tsv").splitlines(), delimiter="\t")}
        self.assertEqual(tabbed, {*NAMES, "vertex"} - LEFT_OUT)
        cells = {row[0] for row in csv.reader(self.read("l.csv").splitlines())}
        self.assertEqual(cells, tabbed - {"=1+1"} | {"'=1+1"})
        for labels in ("l.tsv", "l.csv"):
            self.assertEqual(self.result("cost g", labels)["cost"], 4)
        self.assertEqual(self.result("round g z --rule cluster")["lp_value"], 4)


class Traps(FormatTest):
    def test_forms_of_one_path(self):
        for text, options in [
            ("1 2\n2 3\n3 4", ""),
            ("1\t2\n2  3\n\n% note\n 3 4 \n", ""),
            ("4 3\n1 2\n2 3\n3 4\n", ""),
            ("1 2 0,5\n2 3 1\n3 4 2,25\n1 4 -0,5\n", ""),
            ("sep=;\nFriends, 2024;;\n;;\nVon;Nach;Gewicht\n1;2;0,5\n2;3;1\n3;4;1\n1;3;NA\n", ""),
            ("My graph\nSOURCE TARGET\n1 2\n2 3\n3 4\n", ""),
            (",source,target,weight\n0,1,2,1\n1,2,3,1\n2,3,4,1\n3,1,3,-1\n", ""),
            ("Source,Target,Type,Weight\n1,2,Undirected,1\n2,3,Undirected,1\n3,4,,1\n", ""),
            ('"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n', ""),
            ("1,2,4,1289241911\n2,3,2,1289241941\n3,4,1,1289243140\n4,1,-3,1289245277\n", ""),
            ("9 1 2 7\n8 2 3 7\n7 3 4 7\n", "--columns 2,3"),
            ("a,b,c\n5,1,2\n-5,1,3\n5,2,3\n5,3,4\n", "--columns B,c,a"),
            ("1 2 {}\n2 3 {'weight': 2, 'c': 'r'}\n3 4 {}\n1 4 {'weight': -1.0}\n", ""),
            ("1 2 {'w': 2}\n2 3 {}\n3 4 {}\n" + '1 4 {"at": "1:2", "w": -1}\n', ""),
            ("# time u v\n7 1 2\n8 2 3\n9 3 4\n", ""),
            ("#weight,source,target\n1,1,2\n.5,2,3\n2,3,4\n-1,1,4\n", ""),
            ("# u v time\n1 2 0\n2 3 5\n3 4 9\n", ""),
            ("# u, v, a, b\n1,2,-1,1\n2,3,1,1\n3,4,1,1\n1,4,1,-1\n", "--columns u,v,b"),
            ("# format: u v\n1 2 1\n2 3 1\n3 4 1\n1 4 -1\n", ""),
            (",0,1\n0,1,2\n1,2,3\n2,3,4\n", "--columns 2,3"),
            ("| from | to |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 4 |\n", ""),
            ("from|to\n---|---\n1|2\n2|3\n3|4\n" + "\n" * 200, ""),
            ("1 | 2\n2 | 3\n3 | 4\n", ""),
            ("1 + 2\n2 + 3\n3 + 4\n1 - 4\n", "--columns 1,3,2"),
            ("u,v\n1,2\nu,v\n2,3\n3,4\n", ""),
            ("1|2\n2|3\n3|4\n", ""),
            ("0.5,1,2\n1,2,3\n.2,3,4\n-1,1,3\n", ""),
            ("1 -> 2\n2 -> 3\n3 -> 4\n", ""),
            ("1\tpp\t2\n2\tpd\t3\n3\tpp\t4\n", ""),
            ("e 1 2\ne 2 3\ne 3 4\n", ""),
            ("2020-01-01,1,2\n2020-01-02,2,3\n2020-01-02,3,4\n", ""),
            (",0,1\n0,1,2\n1,2,3\n2,3,4\n", ""),
            ("1 2 +\n2 3 +\n3 4 +\n1 4 -\n", ""),
            ("c x\np edge 4 3\nn 1 5\ne 1 2\ne 2 3\ne 3 4\n", ""),
            ("% x\n4 3\n2\n1 3\n2 4\n3\n", ""),
            ("4 3 11\n9 2 1\n9 1 1 3 1\n9 2 1 4 1\n9 3 1\n", ""),
            ("%%matrixmarket MATRIX array real symmetric\n4 4\n" + "\n".join("0100010010"), ""),
            ("4\n1 -1 -1\n1 -1\n1\n", ""),
            ("1 .9 .1 .2\n.9 1 .8 .3\n.1 .8 1 .7\n.2 .3 .7 1\n", "--threshold 0.5"),
            ("0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", ""),
        ]:
            with self.subTest(text):
                self.assertEqual(self.plus_edges(text, options), {"1-2", "2-3", "3-4"})

    def test_networkx_rows_with_names(self):
        for separator in " \t,":
            rows = [("a", "b", {}), ("b", "c", {"weight": 2, "x": 0}), ("a", "c", {"weight": -1})]
            text = "".join(separator.join(map(str, row)) + "\n" for row in rows)
            self.assertEqual(self.plus_edges(text), {"a-b", "b-c"})

    def test_odd_names_among_numbers_need_the_format_once(self):
        self.write("odd", "1 2;\n2; 3:\n")
        self.refused("solve odd", "odd:1:", "'2;'", "--exact-names")
        for name in ["csv", "edges"]:
            self.run_tool(f"convert odd --format edges --to {name} -o copy")
            self.assertEqual(self.plus_edges(self.read("copy")), {"1-2;", "2;-3:"})
        self.assertEqual(self.plus_edges("0,0\t0,1\n0,1\t1,1\n"), {"0,0-0,1", "0,1-1,1"})

    def test_a_second_reading_is_refused(self):
        for text, words in [
            ("a\tb 1\nb\tc -1\n", "separators"),
            ("0,1,2\n0,3,1.0\n1,3,-1.0\n", "--header yes"),
            ("0,1\n5,6\n6,7\n5,7\n", "--header yes"),
            ("".join(f"{i},{i // 3},{i + 5}\n" for i in range(9)), "--columns 2,3"),
        ]:
            with self.subTest(text):
                self.refused("solve " + self.write("g", text), words)
        path = self.write("g", "".join(f"{i},{i + 1},{i + 5}\n" for i in range(9)))
        self.assertNotIn("warning", self.run_tool("solve " + path).stderr)
        self.refused("solve " + self.write("g.tgf", "1 a\n2 b\n#\n1 2\n"), "TGF")

    def test_words_that_only_look_like_a_header(self):
        self.assertEqual(self.plus_edges("u v\nv x\n"), {"u-v", "v-x"})
        self.assertEqual(self.plus_edges("a b\n1 2\nc d\n"), {"a-b", "1-2", "c-d"})
        self.assertEqual(len(self.plus_edges("node1 node2\nnode3 node4\n")), 2)
        self.assertEqual(self.plus_edges("node1 node2\n"), {"node1-node2"})
        self.assertEqual(len(self.plus_edges("10.0.0.1 10.0.0.2\n10.1.0.1 10.1.0.2\n")), 2)
        self.assertEqual(self.plus_edges("a b\nb 5\n"), {"a-b", "5-b"})
        self.assertEqual(self.plus_edges("5 6\n" + "x 6\n" * 20), {"5-6", "6-x"})
        self.assertEqual(self.plus_edges("gene1,gene2\nTP53,MDM2\n"), {"MDM2-TP53"})

    def test_ambiguous_files_name_the_option(self):
        for text, options, words in [
            ("4 4\n2 4\n1 3\n2 4\n1 3\n", "", "--format metis"),
            ("4\n1 2\n2 3\n3 4\n", "", "--format cplib"),
            ("0 1 1\n1 0 1\n1 1 0\n", "", "--format matrix"),
            ("9 3\n1 2\n2 3\n3 4\n", "", "--header counts"),
            ("1 2 3 4\n2 3 4 5\n", "", "--values 4"),
            ("1 .9 .1 .2\n.9 1 .8 .3\n.1 .8 1 .7\n.2 .3 .7 1\n", "", "--threshold"),
            ("a;b;1,250\nb;c;2\n", "--weighted", "--decimal"),
            ("a;b;1,5\nb;c;2.000\n", "--weighted", "--decimal"),
            ("a b 1\nb a 2\n", "--weighted", "--repeats"),
            ("u,v,weight,sign\n1,2,3,-1\n", "", "--values sign"),
            ("1 2 {'weight': 3, 'sign': -1}\n", "", "not a number"),
            ("name,rating\nben,4\ncho,2.5\n", "", "which columns"),
            ("(1, 2)\n(2, 3)\n", "", "tuple"),
            ("1: 2 3\n2: 1 3\n3: 1 2\n", "", "'1:'"),
            ("1\t2,3\n2\t1,3\n3\t1\n", "", "'2,3'"),
            ("1,2\n" * 300 + "2,3 # new\n", "", "g:301:"),
            ("DL nr=2 nc=3\ndata:\n0 1 1\n1 0 0\n", "", "UCINET"),
            ("4 3\n2\n1 3 4\n2 4\n", "--format metis", "alike at both"),
            (b"PK\3\4....", "", "workbook"),
        ]:
            with self.subTest(text):
                self.refused(f"solve {self.write('g', text)} {options}", words)
        self.write("g", "9 3\n1 2\n2 3\n3 4\n")
        self.assertEqual(self.result("solve g --header counts")["vertices"], 9)
        self.assertEqual(self.result("solve g --header no")["plus_edges"], 4)

    def test_long_names(self):
        names = ["A" * 70_000, "long text " * 1000 + "."]
        self.write("g", f'{names[0]},"{names[1]}"\nb,c\n')
        self.run_tool("solve g -o labels --report page.html")
        for name in names:
            self.assertTrue(name in self.read("labels"))
        self.assertEqual(self.result("cost g labels")["cost"], 0)

    def test_names_that_differ_in_one_place_or_in_length(self):
        names = [
            "a" * at + letter + "a" * (length - at - 1)
            for length in range(1, 26)
            for at in range(length)
            for letter in "ab"
        ]
        self.write("g", "".join(f"{name} hub\n" for name in names * 2))
        self.run_tool("convert g -o g.gr --header no")
        self.assertEqual(
            self.read("g.gr").splitlines()[0], f"p cep {len(set(names)) + 1} {len(set(names))}"
        )

    def test_a_file_large_enough_for_threads(self):
        draw = random.Random(1)
        names = [*map(str, range(100_000, 140_000)), *(f"name{i}" for i in range(500))]
        rows = [
            (*draw.choices(names, k=2), draw.choice(["1", "-1", "0.5"])) for _ in range(560_000)
        ]
        rows[200_000], rows[300_000] = ("a", "a", "1"), ("b", "c", "NA")
        lines = [" ".join(row) + "\n" for row in rows]
        lines[400_000] += "# a comment\n"
        self.write("g", "".join(lines))
        plus = {frozenset(row[:2]) for row in rows if row[2] in ("1", "0.5") and row[0] != row[1]}
        notes = self.run_tool(f"convert g -o g.gr --names names --threads 3 {SIGNS}").stderr
        self.assertIn("warning: g:300001:", notes)
        order = [line.split()[1] for line in self.read("names").splitlines()[1:]]
        self.assertEqual(order, list(dict.fromkeys(name for row in rows for name in row[:2])))
        edges = [line.split() for line in self.read("g.gr").splitlines()[1:]]
        self.assertTrue({frozenset(order[int(end) - 1] for end in edge) for edge in edges} == plus)
        lines[500_000] = "a b much\n"
        self.refused("solve --threads 3 " + self.write("g", "".join(lines)), "g:500002:", "much")

    def test_the_note_counts_what_was_dropped(self):
        self.write("g", "a,a,1\na,b,1\na,b,1\nb,a,1\nb,c,1\nb,c,-1\nc,d,\n#a,c,1\n")
        counts = "1 loops, 1 repeats, 1 pairs in both directions, 1 with conflicting signs, 1 empty"
        for options in (SIGNS, "--repeats max"):
            notes = self.run_tool(f"solve g {options}").stderr
            for words in (counts, "warning: g:7:"):
                self.assertIn(words, notes)

    @needs_data
    def test_public_files_by_their_signs(self):
        for name, *answer in [
            ("karate.graph", 34, 78, 50),
            ("dolphins.mtx", 62, 159, 97),
            ("netscience.mtx", 1589, 2742, 668),
            ("CA-GrQc.txt", 5242, 14484, 6050),
            ("email-Eu-core.csv", 1005, 16064),
            ("bitcoin_otc.csv", 5881, 18281),
            ("multicut_16.txt", 481),
            ("cplib_ce50-20.txt", 50, 245, 187),
            ("cplib_corr40-1.txt", 40, 380, 2736),
        ]:
            path, has_optimum = DATA / "formats" / name, len(answer) == 3
            signs = SIGNS if name in ("netscience.mtx", "bitcoin_otc.csv") else ""
            solved = self.result(
                f"solve {signs} --certificate c --time-limit", 60 * has_optimum, path
            )
            found = [solved[key] for key in ("vertices", "plus_edges", "cost")]
            self.assertEqual(found[: len(answer)], answer)
            self.assertEqual(self.result("verify c", path)["optimal"], has_optimum)


class Limits(ToolTest):
    def run_within(self, limit, size, command):
        def restrict():
            resource.setrlimit(limit, (size, size))
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL)

        process = self.start(command, preexec_fn=restrict)
        message = process.communicate()[1]
        return process.returncode, message

    def test_vast_claims_and_gzip_bombs_are_refused(self):
        packer = zlib.compressobj(wbits=31)
        member = packer.compress(b"1 2\n" * (1 << 22)) + packer.flush()
        vast = 10**12
        for text in [
            f"p cep {vast} 1\n1 2\n",
            f"%%MatrixMarket matrix coordinate pattern general\n{vast} {vast} 1\n1 2\n",
            f"MULTICUT\n0 {vast} 1\n",
            f"{vast}\n1 -1 1 1\n",
            f"{vast} 3\n2\n1 3\n1 2 4\n",
            f"{vast} 3\n1 2\n2 3\n3 4\n",
            'a "' + 'b""' * 5000 + '"',
            member * 256,
        ]:
            status, message = self.run_within(
                resource.RLIMIT_AS, 1 << 30, "solve " + self.write("g", text)
            )
            self.assertEqual(status, 2, message)

    def test_running_out_leaves_files_intact(self):
        self.write("labels", "precious")
        for limit, size, n in [
            (resource.RLIMIT_AS, 1 << 30, 10**8),
            (resource.RLIMIT_FSIZE, 99, 999),
        ]:
            self.write("g", f"p cep {n} 0\n")
            self.assertEqual(self.run_within(limit, size, "solve g -o labels")[0], 3)
            self.assertEqual(self.read("labels"), "precious")
            self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["g", "labels"])
