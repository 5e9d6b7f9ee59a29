import pickle
import sys

import cclp
import networkx
import numpy as np
import pandas
import pytest
import scipy.sparse

# Its vertices' names are numbers that differ from their positions.
PATH = networkx.Graph([(2, 0), (0, 1), (1, 3)])


def value(graph, z):
    return cclp.round(graph, z, "cluster", trials=1).lp_value


def test_a_solution_comes_from_names_positions_or_a_matrix():
    weights, rows = [1, 0.5, -1e-12], [[1, 1, 0, 0], [0, 0, 1, 1], [0, 1, 1, 0]]
    for z in [
        cclp.Solution.from_names([[2, 0], [1, 3], [0, 1]], weights),
        cclp.Solution.from_positions([[0, 1], [2, 3], [1, 2]], weights),
        cclp.Solution.from_incidence(rows, weights),
        cclp.Solution.from_incidence(scipy.sparse.csr_matrix(rows), weights),
        cclp.Solution.from_incidence(pandas.DataFrame(rows, columns=[3, 1, 0, 2]), [0.5, 1, 0]),
    ]:
        assert value(PATH, z) == 1.5
    named = networkx.relabel_nodes(PATH, "v{}".format)
    assert value(named, cclp.Solution([["v2", "v0"], ["v1", "v3"]], [1, 0.5])) == 1.5


def test_names_and_positions_are_not_confused():
    with pytest.raises(cclp.InputError, match="from_names"):
        value(PATH, cclp.Solution([[2, 0]], [1]))
    with pytest.raises(cclp.InputError, match="no vertex 'x'"):
        value(PATH, cclp.Solution([["x", 0]], [1]))
    with pytest.raises(cclp.InputError, match="3 columns"):
        value(PATH, cclp.Solution.from_incidence([[1, 1, 0]], [1]))
    z = cclp.lp(PATH).solution
    assert sorted(map(sorted, z.groups())) == [[0, 2], [1, 3]]
    assert value(PATH, cclp.Solution(z.sets, z.weights)) == 1
    reordered = networkx.Graph([(0, 1), (0, 2), (1, 3)])
    assert value(reordered, z) == value(reordered, pickle.loads(pickle.dumps(z))) == 1


def test_trials_and_pairs_come_as_arrays(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph = cclp.generate("line-graph", n=6)
    found = cclp.lp(graph, initial=cclp.solve(graph).labels)
    assert (found.lp_value, found.priced_out, found.fractional_vertices) == (30, True, 15)
    rules = ["cluster", "pivot-1.34"]
    trials = cclp.round(graph, found.solution, rules, trials=20000, table=True, pairs=True)
    assert not [*tmp_path.iterdir()]
    for name, rule in zip(rules, trials.rules, strict=True):
        assert rule.costs.mean() == pytest.approx(rule.mean_cost)
        assert np.array_equal(trials.table["cost"][trials.table["rule"] == name], rule.costs)
    clustered = trials.pairs[trials.pairs["rule"] == "cluster"]
    assert len(clustered) == 60 and {*clustered["u"]} <= {*graph.names}
    assert np.allclose(clustered["joined"], clustered["y"] / (2 - clustered["y"]), atol=0.02)
    replayed = cclp.round(graph, found.solution, "pivot-1.34", trial=77, table=True)
    assert replayed.table.tolist() == [("pivot-1.34", 77, trials.rules[1].costs[77])]
    assert cclp.cost(graph, replayed.labels).cost == replayed.best_cost


def test_compare_runs_functions_and_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.txt").write_text("2 0\n0 1\n1 3\n")
    calls = []

    def pairs(graph, seed):
        calls.append((graph, seed))
        return {2: "a", 0: "a", 1: "b", 3: "b"}

    def fails(graph, seed):
        raise RuntimeError("no luck")

    prints = [sys.executable, "-c", "print('0 a\\n1 a\\n2 a\\n3 a')"]
    tools = {"pairs": pairs, "fails": fails, "prints": prints}
    options = {"methods": "solve", "seeds": 2, "run": tools, "output": "runs.csv"}
    table = cclp.compare([PATH, "path.txt"], table=True, **options).table
    assert calls == [(PATH, 1), (PATH, 2), ("path.txt", 1), ("path.txt", 2)]
    assert np.array_equal(table["cost"], [1, 1, np.nan, 3] * 2, equal_nan=True)
    assert table["error"][2] == "RuntimeError: no luck"
    assert len(cclp.compare([PATH, "path.txt"], **options).runs) == 14 and len(calls) == 4
    assert {path.name for path in tmp_path.iterdir()} == {"path.txt", "runs.csv"}
