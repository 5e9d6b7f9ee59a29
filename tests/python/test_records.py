"""Quotas, scores, margins and ids, from Python."""

import cclp
import numpy as np
import pytest
from sklearn import metrics

PAIRS = [("a", "x", 0.9), ("a", "y", 0.8), ("b", "x", 0.7)]
READING = {"weighted": True, "missing": 0}
SOURCES = {"a": "left", "b": "left", "x": "right", "y": "right"}


def test_scores_agree_with_scikit_learn():
    draw = np.random.default_rng(1)
    for _ in range(300):
        n = int(draw.integers(2, 30))
        truth, labels = (draw.integers(0, draw.integers(1, n + 1), n) for _ in range(2))
        found = cclp.cost(cclp.Graph.from_edges([(0, 1)], vertices=n), labels, truth=truth)
        (_, wrong), (missed, right) = metrics.pair_confusion_matrix(truth, labels)
        assert found.ari == pytest.approx(metrics.adjusted_rand_score(truth, labels))
        expected = metrics.normalized_mutual_info_score(truth, labels)
        assert found.nmi == pytest.approx(expected, abs=1e-12)
        assert found.precision * (right + wrong) == pytest.approx(right)
        assert found.recall * (right + missed) == pytest.approx(right)


def test_sources_by_name(tmp_path):
    path = tmp_path / "proof.json"
    result = cclp.solve(PAIRS, sources=SOURCES, certificate=path, **READING)
    assert result.groups() == [["a", "y"], ["x", "b"]]
    assert cclp.verify(path, PAIRS, sources=SOURCES, **READING).optimal
    assert not cclp.verify(path, PAIRS, **READING).valid
    why = cclp.explain(PAIRS, result.labels, "a", "x", sources=SOURCES, **READING)
    assert (why.margin, why.proved, why.groups()[0]) == (0.6, True, ["a", "x"])


def test_a_profile_finds_where_the_matching_changes():
    found = cclp.profile(PAIRS, thresholds=[0.5, 0.65], sources=SOURCES, **READING)
    assert found.rows[0].changes_at == pytest.approx(0.6)


def test_ids_survive(tmp_path):
    today = cclp.solve([("a", "b"), ("c", "d")], previous={"a": "first", "c": 7, "gone": 9})
    tomorrow = cclp.solve([("d", "c"), ("a", "b")], previous=today, vertices=["e"])
    assert tomorrow.cluster_ids() == ["7", "7", "first", "first", "10"]
    tomorrow.write(tmp_path / "ids.tsv")
    assert "a\tfirst\n" in (tmp_path / "ids.tsv").read_text()
