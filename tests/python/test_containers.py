"""The same graph reads the same from every container, and nothing is dropped in silence."""

import io
import subprocess
import sys
from pathlib import Path

import cclp
import duckdb
import igraph
import networkx
import numpy as np
import pandas
import polars
import pyarrow
import pyarrow.parquet
import pytest

INPUTS = Path(__file__).resolve().parents[1] / "cases" / "inputs"
SCORES = {"threshold": 0.5}
TITLES = ["source", "target", "weight"]


def as_columns(rows):
    return dict(zip(TITLES, map(list, zip(*rows, strict=True)), strict=True))


def as_networkx(rows, name="weight"):
    return networkx.Graph([(u, v, {name: value}) for u, v, value in rows])


def as_text(rows):
    return io.StringIO("".join(f"{u},{v},{w}\n" for u, v, w in [TITLES, *rows]))


CONTAINERS = {
    "rows": list,
    "generator": iter,
    "mapping": lambda rows: {(u, v): value for u, v, value in rows},
    "series": lambda rows: pandas.Series({(u, v): value for u, v, value in rows}),
    "pandas": lambda rows: pandas.DataFrame(as_columns(rows)),
    "one id in the index": lambda rows: pandas.DataFrame(as_columns(rows)).set_index("source"),
    "both ids in the index": lambda rows: pandas.DataFrame(as_columns(rows)).set_index(TITLES[:2]),
    "polars": lambda rows: polars.DataFrame(as_columns(rows)),
    "lazy polars": lambda rows: polars.LazyFrame(as_columns(rows)),
    "arrow": lambda rows: pyarrow.table(as_columns(rows)),
    "duckdb": lambda rows: duckdb.from_arrow(pyarrow.table(as_columns(rows))),
    "networkx": as_networkx,
    "igraph": lambda rows: igraph.Graph.TupleList(rows, weights=True),
    "file object": as_text,
}


@pytest.mark.filterwarnings("ignore::cclp.InputWarning")
@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize(
    "values", [[0.0, 0.25, 1.5, None], [0.75, np.nan, -2.0], [True, False, None], ["+", "-"]]
)
def test_a_value_means_the_same_everywhere(container, values):
    threshold = 0.5 if isinstance(values[0], float) else 0
    meaning = {"True": 1, "+": 1, "False": -1, "-": -1, "None": np.nan}
    draw = np.random.default_rng(len(values))
    pairs = [(f"v{u}", f"v{v}") for u in range(7) for v in range(u) if draw.random() < 0.7]
    rows = [(u, v, values[i % len(values)]) for i, (u, v) in enumerate(pairs)]
    weights = [meaning.get(str(value), value) - threshold for _, _, value in rows]
    graph = cclp.Graph(CONTAINERS[container](rows), weighted=True, missing=0, threshold=threshold)
    for _ in range(5):
        labels = {f"v{u}": int(draw.integers(3)) for u in range(7)}
        wrong = [
            abs(w)
            for (u, v), w in zip(pairs, weights, strict=True)
            if (labels[u] == labels[v]) == (w < 0)
        ]
        assert cclp.cost(graph, labels).cost == np.nansum(wrong)


def path_with(name, values):
    return as_networkx(zip("abc", "bcd", values, strict=True), name)


SQUARE = np.array([[1, 0.9, 0.1, 0.2], [0.9, 1, 0.2, 0.1], [0.1, 0.2, 1, 0.8], [0.2, 0.1, 0.8, 1]])
IDS = [11, 12, 13, 14]
TRIPLE = [[0, 0.1, 0.3], [0.1, 0, 0.2], [0.3, 0.2, 0]]
FEATURES = {"id_l": [10, 20, 40], "id_r": [20, 30, 50], "name": [1, 1, 0], "score": [0.9, 0.1, 0.9]}
KINDS = {"source": ["a", "c"], "target": ["b", "d"], "note": ["kin", "work"]}
MODULARITY = {"objective": "modularity"}


@pytest.mark.filterwarnings("ignore::cclp.InputWarning")
@pytest.mark.parametrize(
    ("source", "options", "vertices"),
    [
        (pandas.DataFrame(SQUARE, IDS, IDS).stack().reset_index(), SCORES, 4),
        (pandas.DataFrame(FEATURES).set_index(["id_l", "id_r"]), SCORES, 5),
        (pandas.DataFrame(KINDS).set_index("source"), {}, 4),
        (polars.DataFrame({"weight": [1, 3], "source": [10, 40], "target": [20, 50]}), {}, 4),
        (pandas.DataFrame({"a": [1, 3], "b": [2, 4]}).rename_axis("row"), {}, 4),
        (polars.DataFrame(KINDS), {}, 4),
        (np.ma.masked_equal(np.where(SQUARE == 0.2, 99, SQUARE), 99), SCORES, 4),
        (zip("ac", "bd", strict=True), {}, 4),
        ({("a", "b"), ("c", "d")}, {}, 4),
        (path_with("sign", "+-+"), {}, 4),
        (path_with("match", np.array([1, 0, 1]) > 0), {}, 4),
        (INPUTS / "pairs.xlsx", {}, 4),
        (np.array([["a", "b"], ["c", "d"]], np.dtypes.StringDType()), {}, 4),
    ],
)
def test_two_pairs(source, options, vertices):
    result = cclp.solve(source, **options)
    assert (result.vertices, result.plus_edges, result.cost) == (vertices, 2, 0)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (path_with("oneway", np.array([1, 0, 1]) > 0), {}, "weight='oneway'"),
        (path_with("distance", [0.1, 0.9, 0.2]), SCORES, "distances=True"),
        (path_with("length", [1, 9, 2]), {}, "distances=False"),
        (pandas.DataFrame({**KINDS, "evalue": [0.1, 2]}), SCORES, "distances=True"),
        (pandas.DataFrame({**KINDS, "kind": ["kin", "foe"]}), {}, "weight='none'"),
        (np.kron(np.eye(2), TRIPLE), {"threshold": 1, "distances": True}, "distances are 0"),
        (networkx.Graph([(0, 0), (0, 1), (1, 2)]), MODULARITY, "drop_loops=True"),
        (networkx.MultiGraph([(0, 1), (0, 1), (1, 2)]), MODULARITY, "repeats='sum'"),
        (pandas.DataFrame({"source": [1, 3], "target": ["2", "3.0"]}), {}, "'3' and '3.0'"),
        ([("Ren\u00e9e", "Pim"), ("Rene\u0301e", "Quin")], {}, "Unicode forms"),
        ([(1, "2"), (2, "a")], {}, "exact_names=True"),
        (INPUTS / "other_key.txt", {}, "weight='trust'"),
    ],
)
def test_a_second_reading_is_refused(source, options, words):
    with pytest.raises(cclp.InputError, match=words):
        cclp.solve(source, **options)


def test_a_warning_is_in_the_result_too():
    with pytest.warns(cclp.InputWarning, match="empty values") as caught:
        graph = cclp.Graph(path_with("score", [0.9, None, 0.8]), **SCORES)
    assert caught[0].filename == __file__
    assert cclp.solve(graph).warnings == [str(caught[0].message)]


def test_sources_in_columns():
    path = INPUTS / "two_sources.csv"
    for source in path, pandas.read_csv(path), polars.read_csv(path):
        assert cclp.solve(source, **SCORES).groups()[0] == ["shop:1", "shop:2", "club:3"]
        assert cclp.solve(source, one_per_source=True, weighted=False, **SCORES).cost == 3


@pytest.mark.parametrize("ending", ["parquet", "feather", "xlsx"])
def test_binary_tables_in_and_out(tmp_path, ending):
    graph, labels = tmp_path / "pairs.parquet", tmp_path / f"labels.{ending}"
    pyarrow.parquet.write_table(pyarrow.table({"u": ["007", "=c"], "v": ["b, x", "d"]}), graph)
    subprocess.run([sys.executable, "-m", "cclp", "solve", graph, "-o", labels], check=True)
    assert cclp.cost(graph, labels).cost == 0
    cclp.solve(graph).write(labels)
    assert cclp.cost(graph, labels).clusters == 2


def test_the_estimator_takes_missing_features():
    model = cclp.CorrelationClustering(threshold=3, metric="nan_euclidean", n_jobs=-2)
    assert model.fit([[0, 0], [0, np.nan], [8, 8], [8, 9]]).labels_.tolist() == [0, 0, 1, 1]


def test_compare_takes_graphs_and_folders(tmp_path):
    (tmp_path / "graphs").mkdir()
    (tmp_path / "graphs" / "a_b.txt").write_text("a b\nb c\n")
    graphs, table = [tmp_path / "graphs", networkx.cycle_graph(5)], tmp_path / "t.tex"
    found = cclp.compare(graphs, methods="solve", table=table)
    assert [cell.cost for cell in found.cells] == [1, 3]
    assert r"a\_b & 3 & 2 & 1 & -- & best & \textbf{1}" in table.read_text()
    with pytest.raises(cclp.InputError, match="svg"):
        cclp.compare(graphs, plot=tmp_path / "a.pdf")


def test_columns_of_text_are_numbered_as_a_file_is(tmp_path):
    draw = np.random.default_rng(1)
    rows = [(f"näme of a record {u}", f"v{v}") for u, v in draw.integers(0, 300, (900, 2))]
    (tmp_path / "g.csv").write_text("u,v\n" + "".join(f"{u},{v}\n" for u, v in rows))
    expected = cclp.Graph(tmp_path / "g.csv")
    frame = polars.DataFrame([("skipped", "too"), *rows], ["u", "v"], orient="row")[1:]
    chunks = pyarrow.concat_tables([frame[:100].to_arrow(), frame[100:].to_arrow()])
    for table in frame, chunks, frame.to_pandas(), frame.to_pandas().astype("category"):
        graph = cclp.Graph(table)
        assert list(graph.names) == list(expected.names)
        assert graph.plus_edges == expected.plus_edges
