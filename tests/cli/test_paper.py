from tool import ToolTest


class Families(ToolTest):
    def test_stars_show_the_gaps_of_the_weaker_relaxations(self):
        self.run_tool("generate star --n 4 -o g")
        self.assertEqual(self.result("solve g")["lower_bound"], 3)
        self.assertAlmostEqual(self.result("baseline standard-sdp g")["sdp_value"], 2, places=4)
        self.run_tool("generate star --n 300 -o g")
        self.assertEqual(self.result("solve g")["lower_bound"], 299)
        self.assertAlmostEqual(self.result("baseline triangle-lp g")["lp_value"], 150)
        self.refused("baseline standard-sdp g", "up to 64 vertices", status=3)

    def test_line_graph_of_any_base(self):
        self.write("base", "a b\nb c\nc d\nb d\n")
        self.run_tool("generate line-graph --base base -o g --solution z")
        self.assertEqual(self.read("g"), "p cep 4 5\n1 2\n1 3\n2 3\n2 4\n3 4\n")
        self.assertEqual(self.result("round g z --rule cluster")["lp_value"], 2.5)

    def test_the_planted_hypergraph_has_its_cheaper_clustering(self):
        size = "--n 60 --degree 60"
        edges = self.result(f"generate hypergraph-yes {size} -o g --clustering l")["plus_edges"]
        planted = self.result("cost g l")
        self.assertEqual((planted["minus_edges_inside"], planted["clusters"]), (0, 30))
        self.assertAlmostEqual(planted["cost"] / edges, 23 / 30, delta=0.03)
        self.assertEqual(self.result(f"generate hypergraph-no {size} -o g")["vertices"], 1200)
        self.refused("generate hypergraph-no --n 5 --degree 50", "too few triples")
        self.refused("generate hypergraph-no --clustering l", "no planted clustering")


class Methods(ToolTest):
    def test_subcluster_solutions_round_and_large_models_are_refused(self):
        self.run_tool("generate gnp --n 8 -o g")
        value = self.result("lp g --method subcluster --level 4 --samples 1000 -o z")["lp_value"]
        runs = [
            self.result(f"round g z --rule pivot-1.485 --derandomize --seed {s} -o l{s}")
            for s in (1, 2)
        ]
        self.assertAlmostEqual(runs[0]["lp_value"], value)
        self.assertEqual(self.read("l1"), self.read("l2"))
        self.run_tool("generate gnp --n 200 -o g")
        self.refused("lp g --method subcluster --level 6", "too large", "rows", status=3)
