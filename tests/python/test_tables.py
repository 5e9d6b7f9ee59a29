"""DataFrames, matrices and the estimator."""

import importlib.util
import os
import pickle
import subprocess
import sys
from pathlib import Path

import cclp
import networkx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.utils.estimator_checks import check_estimator

NAMES = ["ash", "beech", "cedar", "elm"]
GROUPS = [["ash", "beech"], ["cedar", "elm"]]
SIMILAR = np.array([[1, 0.9, 0.1, 0.2], [0.9, 1, 0.1, 0.1], [0.1, 0.1, 1, 0.8], [0.2, 0.1, 0.8, 1]])
SCORES = pd.DataFrame(
    {"p": [0.9, 0.1, 0.8, 0.2], "x": ["ash", "beech", "cedar", "ash"], "y": [*NAMES[1:], "elm"]}
)

pytestmark = pytest.mark.filterwarnings("error::cclp.InputWarning")


def groups(source, **options):
    return sorted(map(sorted, cclp.solve(source, **options).groups()))


def test_no_order_of_columns_is_misread_in_silence(monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "cli")
    monkeypatch.setenv("CCLP", "cclp")
    monkeypatch.setenv("CCLP_DATA", ".")
    spec = importlib.util.spec_from_file_location(
        "tables", Path(sys.path[0]) / "test_read_tables.py"
    )
    tables = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(tables)

    def plus_edges(frame, **options):
        graph = cclp.Graph(frame, weighted=False, missing=-1, **options)
        graph.write(tmp_path / "g.gr")
        rows = [line.split() for line in (tmp_path / "g.gr").read_text().splitlines()[1:]]
        return {frozenset(str(graph.names[int(end) - 1]) for end in row) for row in rows}

    right = 0
    for seed in range(400):
        titles, rows, places, threshold, plus = tables.random_table(seed)
        rows = [[int(c) if str(c).isdigit() else c for c in row] for row in rows]
        frame, options = pd.DataFrame(rows, columns=titles), {"threshold": threshold or None}
        try:
            assert plus_edges(frame, **options) == plus
            right += 1
        except cclp.InputError as refusal:
            assert "columns" in str(refusal) or "weight=" in str(refusal)
            named = [frame.columns[place - 1] for place in places]
            assert plus_edges(frame, columns=named, **options) == plus
    assert right > 300


def test_titles_choose_and_ids_are_names():
    assert groups(SCORES, threshold=0.5) == GROUPS
    wide = SCORES.assign(q=1 - SCORES.p)
    assert groups(wide, weight="q", threshold=0.5, distances=True) == GROUPS
    assert groups(wide, columns=["x", "y", "p"], threshold=0.5) == GROUPS
    for first in 1000, 123456789012:
        frame = pd.DataFrame({"source": [first, first + 5], "target": [first + 1, first + 6]})
        assert groups(frame) == [[first, first + 1], [first + 5, first + 6]]
    matches = pd.DataFrame({"ltable_id": [0, 1], "rtable_id": [1, 0]})
    assert groups(matches, two_tables=True)[0] == [("left", 0), ("right", 1)]
    assert cclp.solve([(1000, 1001)]).vertices == 1002


def test_matrices_are_matched_by_name():
    frame = pd.DataFrame(SIMILAR, NAMES, NAMES)
    for matrix in frame, frame.iloc[[2, 0, 3, 1]], SCORES.pivot(index="x", columns="y", values="p"):
        assert groups(matrix, threshold=0.5) == GROUPS
    series = {
        "ash": [1, 2, 3, 4],
        "beech": [1, 2, 3, 5],
        "cedar": [4, 3, 2, 1],
        "elm": [5, 3, 2, 0],
    }
    assert groups(pd.DataFrame(series).corr()) == GROUPS


def test_matrices_with_halves_rounding_and_gaps():
    expected = [[0, 1], [2, 3]]
    for matrix in np.triu(SIMILAR), np.tril(SIMILAR, -1):
        assert groups(matrix, threshold=0.5, weighted=True) == expected
    assert groups(np.triu(1 - SIMILAR), threshold=0.5, distances=True) == expected
    assert groups(np.array([[0, 1, -1], [0, 0, -1], [0, 0, 0]])) == [[0, 1], [2]]
    single = np.corrcoef(np.random.default_rng(1).normal(size=(9, 20)), dtype=np.float32)
    assert cclp.solve(single, weighted=True).optimal
    with pytest.warns(cclp.InputWarning, match="empty values"):
        assert groups(np.where(SIMILAR == 0.2, np.nan, SIMILAR), threshold=0.5) == expected
    pairs = np.array([[0, 1], [1, 2], [2, 3]])
    assert groups((pairs, np.array([2.0, -1, 3])), weighted=True) == expected


def test_values_under_another_name():
    graph = networkx.from_pandas_edgelist(SCORES, "x", "y", "p")
    assert groups(graph, threshold=0.5) == GROUPS
    with pytest.raises(cclp.InputError, match="weight='p'"):
        cclp.Graph(graph)


@pytest.mark.parametrize(
    "source, options, words",
    [
        (SCORES, {"weight": "p"}, "probabilities"),
        (SCORES.rename(columns={"p": "distance"}), {"threshold": 0.5}, "distances"),
        (1 - SIMILAR, {"threshold": 0.5}, "distances"),
        ([(0, 1)], {"threshold": 0.5}, "no effect"),
        ([(0, 1)], {"separator": ","}, "no effect"),
        ([(0, 1, 1)], {"weight": "w"}, "no attribute"),
        ([(0, 1)], {"tolerance": 0.1}, "no effect"),
    ],
)
def test_refusals(source, options, words):
    with pytest.raises(cclp.InputError, match=words):
        cclp.solve(source, **options)


def test_missing_names():
    for rows in [("a", pd.NA)], pd.DataFrame({"source": ["a", "b"], "target": ["b", pd.NA]}):
        with pytest.raises(cclp.InputError):
            cclp.solve(rows)


def test_results_go_back_in(tmp_path):
    graph = cclp.Graph(SCORES, threshold=0.5)
    result = cclp.solve(graph)
    frame = result.to_frame()
    assert frame.values.tolist()[0] == ["ash", 0, 2]
    for labels in result.groups(), frame, frame.set_index("vertex").cluster.iloc[[0, 2, 1, 3]]:
        assert cclp.cost(graph, labels).cost == 0
    pickle.loads(pickle.dumps(result)).write(tmp_path / "labels")
    assert cclp.cost(graph, tmp_path / "labels").cost == 0
    assert "&lt;b&gt;, c" in cclp.solve([("<b>", "c")])._repr_html_()


def test_the_estimator():
    check_estimator(cclp.CorrelationClustering())
    points, truth = make_blobs(60, centers=[[0, 0], [9, 0], [0, 9]], random_state=0)
    distances = pairwise_distances(points)
    near = scipy.sparse.csr_array(np.where(distances < 5, distances, 0))
    for data, options in [
        (points, {}),
        (distances, {"metric": "precomputed", "threshold": 5}),
        (near, {"metric": "precomputed", "threshold": 5}),
        (5 - distances, {"metric": "similarity"}),
    ]:
        model = cclp.CorrelationClustering(**options).fit(data)
        assert adjusted_rand_score(truth, model.labels_) == 1
        assert model.lower_bound_ <= model.cost_


def test_the_wheel_needs_nothing_else():
    code = """import sys, cclp
cclp.devices(check=True)
assert not {"pandas", "sklearn"} & sys.modules.keys()
print(open("/proc/self/maps").read())"""
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    for name in "glpk", "gmp", "jansson", "openblas", "gomp", "utf8proc":
        own = [path for path in loaded if os.path.basename(path).startswith(f"lib{name}")]
        assert own and all(path.startswith(sys.prefix) for path in own), name
