"""With no option, a container gives its one right result, or a refusal that names the cause."""

import importlib
import io
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import cclp
import igraph
import networkx
import numpy as np
import openpyxl
import pandas
import polars
import pyarrow
import pyarrow.parquet
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

TESTS = Path(__file__).resolve().parents[1]
CASES = TESTS / "cases" / "defaults"
TITLES = ["source", "target", "weight"]
SIZES = pandas.read_csv(CASES / "sizes.csv").values.tolist()
PAIRED = [["orla", "pim"], ["quin", "runa"]]
SCORED = pandas.read_csv(CASES / "scores.csv")
CHANCES = [(0, 1, 0.97), (1, 2, 0.02), (0, 2, 0.03), (2, 3, 0.95)]
FAR = pdist([[0], [1], [8], [9.5]])

pytestmark = pytest.mark.filterwarnings("error::cclp.InputWarning", "ignore:no pair repels")


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def network(rows, name="weight"):
    return networkx.Graph([(u, v, {name: value}) for u, v, value in rows])


def frame(rows):
    return pandas.DataFrame(rows, columns=TITLES)


def tool(*words, status=0):
    command = [sys.executable, "-m", "cclp", *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stderr


def test_every_objective_and_missing_weight_against_brute_force(monkeypatch):
    monkeypatch.syspath_prepend(TESTS / "cli")
    containers = [
        list,
        frame,
        network,
        lambda rows: polars.DataFrame([(u, v, float(w)) for u, v, w in rows], TITLES, orient="row"),
        lambda rows: igraph.Graph.TupleList(rows, weights=True),
    ]
    solved = 0
    for seed in range(1000):
        case = importlib.import_module("readings").Reading(seed)
        source, optimum = containers[seed % len(containers)](case.rows), case.optimum()
        if optimum is None:
            with pytest.raises(cclp.InputError):
                cclp.solve(source, **case.options)
            continue
        # The graph is read before its objective is known.
        graph = cclp.Graph(source, missing=case.missing, weighted=case.weighted)
        objective = {key: case.options.get(key) for key in ("objective", "resolution")}
        found = cclp.solve(graph, certificate="c", threads=1, **objective)
        labels = dict(zip(found.names, found.labels.tolist(), strict=True))
        figures = found.cost, found.lower_bound, cclp.verify("c", source).lower_bound
        assert [*figures, case.cost_of(labels)] == pytest.approx([optimum] * 4), seed
        solved += 1
    assert solved > 500


@pytest.mark.parametrize(
    ("source", "options", "groups", "cost"),
    [
        (network(SIZES), {}, PAIRED, 2),
        (network(SIZES, "weights"), {}, PAIRED, 2),
        (network(SIZES).edges(data=True), {}, PAIRED, 2),
        (networkx.Graph(PAIRED).edges, {}, PAIRED, 0),
        (frame(SIZES).to_records(), {}, PAIRED, 2),
        (
            network([("a", "b", "positive"), ("b", "c", "negative")], "type"),
            {},
            [["a", "b"], ["c"]],
            0,
        ),
        (
            ([(0, 1), (1, 2), (2, 3), (0, 4)], [2, 1.5, 3, -4]),
            {"weighted": True},
            [[0, 1, 2, 3], [4]],
            0,
        ),
        (
            scipy.sparse.coo_array(([0.9, 0.9, 0, 0.6], ([0, 2, 1, 0], [1, 3, 2, 3])), (4, 4)),
            {"threshold": 0.5, "missing": 0},
            [[0, 1], [2, 3]],
            0.1,
        ),
        (
            np.array([((1, 2), 0.75), ((2, 3), 0.25)], [("pairs", "i8", 2), ("score", "f4")]),
            {"threshold": 0.5},
            [[1, 2], [3]],
            0,
        ),
        (
            pandas.DataFrame(9 - squareform(FAR), columns=[*"abcd"]),
            {"threshold": 5},
            [["a", "b"], ["c", "d"]],
            0,
        ),
        (pandas.DataFrame({"source": [1, 2, 3], "target": [*"231"]}), {}, [[*"123"]], 0),
        (frame([("a", "b", "1"), ("b", "c", "-1")]), {}, [["a", "b"], ["c"]], 0),
        (CASES / "two_sheets.xlsx", {"sheet": "Edges"}, PAIRED, 0),
    ],
)
def test_the_right_results(source, options, groups, cost):
    result = cclp.solve(source, **options)
    assert (result.groups(), result.cost) == (groups, cost)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (CHANCES, {}, "threshold="),
        (network(CHANCES), {}, "threshold="),
        (networkx.to_scipy_sparse_array(network(CHANCES)), {}, "threshold="),
        (squareform(FAR), {"threshold": 2}, "distances=True"),
        (FAR, {"threshold": 2, "distances": True}, "squareform"),
        (networkx.DiGraph([(0, 1), (1, 0), (1, 2)]), {"objective": "modularity"}, "directions"),
        (CASES / "two_sheets.xlsx", {}, "'About', 'Edges'"),
        (frame([(f"a{i}", "b" * (i != 1000), 1) for i in range(2000)]), {}, ":1001: .* missing"),
        (
            pyarrow.table({"u": pyarrow.array(["a", None]).dictionary_encode(), "v": [*"bc"]}),
            {},
            "missing",
        ),
        (
            SCORED,
            {"threshold": 0.5, "truth": pandas.DataFrame({"id": [1, 1], "cluster": [*"AB"]})},
            "two different",
        ),
        (PAIRED, {"resolution": 2}, "no effect"),
        (PAIRED, {"seeds": 2}, "no effect"),
    ],
)
def test_refusals(source, options, words):
    with pytest.raises(cclp.InputError, match=words):
        cclp.solve(source, **options)


def test_modularity_counts_weights_as_networkx_does():
    karate = networkx.karate_club_graph()
    found = cclp.solve(cclp.Graph(karate), objective="modularity")
    assert found.modularity == pytest.approx(networkx.community.modularity(karate, found.groups()))
    assert found.modularity == pytest.approx(0.444904, abs=1e-6)


def test_other_tables_are_read_by_their_titles():
    table = pandas.DataFrame(
        {"unique_id": range(1, 7), "city": [*"xyxyxy"], "cluster": [*"AABBCC"]}
    )
    for truth in table, polars.from_pandas(table), table.set_index("unique_id"), table.cluster:
        assert cclp.solve(SCORED, threshold=0.5, truth=truth).f1 == 1


def test_labels():
    assert cclp.cost(PAIRED, {"orla": None, "pim": np.nan, "quin": 1, "runa": 1}).clusters == 3
    text = "3 4\n1 0\n1 2\n0 2\n"
    with pytest.raises(cclp.InputError, match="order"):
        cclp.cost(io.StringIO(text), [5, 5, 5, 6, 6])
    own = cclp.solve(io.StringIO(text)).labels
    for labels in own, own.tolist(), dict(enumerate([5, 5, 5, 6, 6])):
        assert cclp.cost(io.StringIO(text), labels).cost == 0


def test_a_retired_id_never_returns():
    today = cclp.solve([("a", "b")], previous={"a": 7, "c": 8})
    today.write("ids.parquet")
    for previous in today, "ids.parquet":
        assert cclp.solve([("a", "b"), ("x", "y")], previous=previous).cluster_ids() == [*"7799"]


def test_a_released_certificate_verifies_for_a_graph_that_is_read_already():
    proof = TESTS / "stored" / "readings" / "sizes.json"
    for graph in cclp.Graph(CASES / "sizes.csv"), SIZES:
        verdict = cclp.verify(proof, graph)
        assert (verdict.lower_bound, verdict.values) == (1, "signs")


def test_typed_columns_keep_their_meaning():
    scores = [Decimal(text) for text in ("0.90", "0.70", "0.00")]
    pyarrow.parquet.write_table(
        pyarrow.table({"u": [*"aba"], "v": [*"bcc"], "score": scores}), "d.parquet"
    )
    pyarrow.parquet.write_table(pyarrow.table({"u": [1.0, 2.0, 3.0], "v": [2, 3, 1]}), "f.parquet")
    polars.DataFrame({"u": ["#a", "b"], "v": ["b", "#c"]}).write_ipc("s.feather")
    for name, options, vertices, cost in [
        ("d.parquet", {"threshold": 0.5, "missing": 0}, 3, 0.2),
        ("f.parquet", {}, 3, 0),
        ("s.feather", {}, 3, 1),
    ]:
        result = cclp.solve(name, **options)
        assert (result.vertices, result.cost) == (vertices, cost)
        tool("solve", name, "-o", "l.tsv", *(f"--{key}={value}" for key, value in options.items()))
        assert cclp.cost(name, "l.tsv", **options).cost == cost


def cells_of(name):
    if name.endswith("xlsx"):
        return [list(row) for row in openpyxl.load_workbook(name).active.values]
    table = pyarrow.parquet.read_table(name)
    return [table.column_names, *([*row.values()] for row in table.to_pylist())]


@pytest.mark.parametrize("ending", ["parquet", "xlsx"])
def test_binary_outputs_lose_nothing(ending):
    copy, ids, review = (f"{name}.{ending}" for name in ("copy", "ids", "review"))
    tool("convert", CASES / "pairs.txt", "-o", copy)
    assert cclp.Graph(copy).plus_edges == 4
    tool("convert", CASES / "allies.txt", "--missing", -0.25, "-o", copy)
    assert cclp.solve(copy).cost == cclp.solve(CASES / "allies.txt", missing=-0.25).cost > 0
    tool("solve", CASES / "formula.tsv", "--output-format", "edits", "-o", copy)
    assert len(cells_of(copy)) == 2
    Path("g").write_text("-z\t=b\n#N/A\tc\x01\n")
    Path("p").write_text("-z\t1.1\n#N/A\t1.10\n")
    reading = "--exact-names", "--comments", "none"
    tool("solve", "g", *reading, "--previous", "p", "-o", ids, "--review", review)
    assert cells_of(ids)[1:4] == [["-z", "1.1"], ["=b", "1.1"], ["#N/A", "1.10"]]
    assert "-z" in [row[0] for row in cells_of(review)]
    assert cclp.cost("g", ids, exact_names=True, comments="none").cost == 0
    assert "lose its columns" in tool(
        "solve", "g", *reading, "--previous", review, "-o", review, status=2
    )
