"""Tests the installed Python package; scripts/test-packages runs it."""

import ctypes
import itertools
import json
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import cclp
import igraph
import networkx
import numpy as np
import pytest
import scipy.sparse
import threadpoolctl

ROOT = Path(__file__).resolve().parents[2]
TEAMS = ROOT / "examples" / "teams.txt"
KARATE = networkx.karate_club_graph()
KARATE_OPTIMUM = 50


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def hard():
    return cclp.generate("gnp", n=300, p=0.3)


def disagreement(weights, labels):
    together = np.equal.outer(labels, labels)
    return np.triu(np.abs(weights) * (together != (weights > 0)), 1).sum()


@pytest.mark.parametrize(
    "graph",
    [
        np.array(KARATE.edges),
        np.asfortranarray(np.array(KARATE.edges, np.uint8)),
        np.array(KARATE.edges, float),
        list(KARATE.edges(data="weight")),
        networkx.to_scipy_sparse_array(KARATE),
        scipy.sparse.triu(scipy.sparse.csc_matrix(networkx.to_numpy_array(KARATE))),
        networkx.to_numpy_array(KARATE, weight=None).astype(bool),
        KARATE,
        networkx.MultiDiGraph(KARATE),
        igraph.Graph(list(KARATE.edges)),
    ],
)
def test_every_kind_of_graph(graph):
    result = cclp.solve(graph, weighted=False)
    assert (result.cost, result.lower_bound, result.optimal) == (50, KARATE_OPTIMUM, True)
    signs = 2 * networkx.to_numpy_array(KARATE, weight=None) - 1
    assert disagreement(signs, result.labels) == KARATE_OPTIMUM
    assert list(result.names) == list(range(34))


def test_attributes_are_the_keys_of_the_tool():
    tool = [sys.executable, "-m", "cclp", "solve", TEAMS, "--json", "-o", "labels"]
    printed = json.loads(subprocess.check_output(tool))
    result = cclp.solve(TEAMS)
    del printed["phase_seconds"]
    assert {key: getattr(result, key) for key in printed} == printed | {"seconds": result.seconds}
    result.write("own")
    assert Path("own").read_text() == Path("labels").read_text()
    assert cclp.cost(TEAMS, "labels").cost == 10
    with pytest.raises(AttributeError, match="lower_bound"):
        _ = result.lowerbound


def test_names_come_back():
    graph = networkx.Graph([((0, 1), "b\n"), (1, "1")])
    graph.add_node("alone")
    groups = [[(0, 1), "b\n"], [1, "1"], ["alone"]]
    graph = cclp.Graph(graph, exact_names=True)
    result = cclp.solve(graph, report="page.html")
    assert result.groups() == pickle.loads(pickle.dumps(result)).groups() == groups
    assert cclp.cost(graph, {name: "all" for name in graph.names}).cost == 8
    assert cclp.solve([("a", "b", 1), ("b", "é", -2.5)]).groups() == [["a", "b"], ["é"]]
    assert cclp.solve(igraph.Graph.TupleList([("x", "y")])).groups() == [["x", "y"]]
    assert cclp.solve(cclp.Graph.from_edges([(0, 2)], vertices=4)).groups() == [[0, 2], [1], [3]]
    assert cclp.solve([]).labels.shape == cclp.solve(networkx.Graph()).labels.shape == (0,)


@pytest.mark.parametrize("missing", [-1, 0])
def test_weights_against_brute_force(missing):
    draw = np.random.default_rng(1)
    for _ in range(4):
        listed = np.triu(draw.integers(-30, 30, (5, 5)) / 10 * (draw.random((5, 5)) < 0.7), 1)
        weights = np.where(listed == 0, missing, listed)
        best = min(disagreement(weights, own) for own in itertools.product(range(5), repeat=5))
        for graph in scipy.sparse.coo_array(listed), networkx.Graph(listed + listed.T):
            result = cclp.solve(graph, weighted=True, missing=missing)
            assert result.optimal and result.cost == pytest.approx(best)


def test_signs_and_thresholds():
    graph = networkx.Graph([(0, 1, {"sign": 1}), (1, 2, {"sign": -1})])
    assert cclp.Graph(graph).plus_edges == 1
    networkx.set_edge_attributes(graph, 3, "weight")
    with pytest.raises(cclp.InputError, match="weight='sign'"):
        cclp.Graph(graph)
    assert cclp.Graph(graph, weight="weight").plus_edges == 2
    similar = 1 / (1 + np.abs(np.subtract.outer([0, 1, 8, 9], [0, 1, 8, 9])))
    assert cclp.solve(similar, threshold=0.3).groups() == [[0, 1], [2, 3]]
    with pytest.raises(cclp.InputError, match="repeats"):
        cclp.Graph([(0, 1, 1), (1, 0, -1)])


@pytest.mark.parametrize(
    "graph, options, words",
    [
        ("absent.gr", {}, "absent.gr"),
        ("a\0b", {}, "null"),
        (TEAMS, {"time_limt": 1}, "time_limt"),
        (TEAMS, {"trials": -1}, "trials"),
        (TEAMS, {"initial": [0]}, "1 labels for 14"),
        ([(0, -1)], {}, "whole numbers"),
        ([(0, 2**32 + 1)], {}, "whole numbers"),
        ([(0, 1.5)], {}, "whole numbers"),
        ([(0, 1, 1e300)], {"weighted": True}, "weight"),
        ([("a", None)], {}, "missing"),
        ([(0, 1), (2,)], {}, "equally long"),
        (None, {}, "NoneType"),
        (1 - np.eye(3), {}, "from_matrix"),
        (np.full((4, 4), 0.5), {}, "threshold"),
        (scipy.sparse.eye(2, 3), {}, "square"),
        (KARATE, {"weight": "wieght"}, "wieght"),
        (cclp.Graph(TEAMS), {"weighted": True}, "already read"),
    ],
)
def test_bad_input(graph, options, words):
    with pytest.raises(cclp.InputError, match=words):
        cclp.solve(graph, **options)


def test_an_absent_device():
    with pytest.raises(cclp.DeviceError):
        cclp.solve(TEAMS, backend="cuda", device=1000)
    assert cclp.devices().backends[0].available


def test_lp_and_rounding():
    star = [(0, leaf) for leaf in range(1, 5)]
    assert cclp.lp(star).lp_value == pytest.approx(3)
    assert cclp.baseline("standard-sdp", star).sdp_value == pytest.approx(2, abs=1e-3)
    half = cclp.Solution([[0, 1], [0, 2]], [0.5, 0.5])
    rounded = cclp.round(star, half, "cluster", trials=500)
    assert (rounded.lp_value, rounded.best_cost, rounded.trials) == (3, 3, 500)
    assert cclp.cost(star, rounded.labels).cost == 3
    half.write(star, "z")
    assert [own.tolist() for own in cclp.Solution.read(star, "z").sets] == [[0, 1], [0, 2]]
    with pytest.raises(cclp.InputError, match="mass"):
        cclp.round(star, cclp.Solution([[0, 1], [0, 2]], [0.6, 0.6]), "cluster")
    assert len(set(cclp.precluster(networkx.complete_graph(30)).labels)) == 1
    assert cclp.compare([TEAMS], methods=["pivot", "solve"]).cells[1].cost == 10


def test_analyses():
    sampled = cclp.triangles("pivot-1.56", step=0.1, table=True)
    assert sampled.best_alpha == pytest.approx(14 / 9)
    assert sampled.table["best_alpha"].max() == pytest.approx(14 / 9)
    assert sampled.worst_triangle.x == pytest.approx(np.full(3, 0.4))
    own = cclp.triangles("pivot-1.485", TEAMS, cclp.lp(TEAMS).solution, alpha=1.485, matrices=True)
    assert np.allclose(own.Q_u.sum(0), own.Q) and np.linalg.eigvalsh(own.Q).min() > -1e-9
    rows = cclp.sweep("pivot-1.56", {"short": [0.3, 0.4]}, step=0.1).table
    assert rows["short"][rows["best_alpha"].argmin()] == 0.4
    Path("grid").write_text("0 0.2 0.4 0.6 0.8 1")
    assert not cclp.sdp("pivot-1.56", alpha=1.34, grid="grid").holds
    proved = cclp.prove("pivot-1.56", kernel_degree=1, certificate="proof")
    assert cclp.verify("proof").alpha == proved.alpha < 1.56
    cclp.solve(KARATE, weighted=False, certificate="proof")
    assert cclp.verify("proof", KARATE).lower_bound == KARATE_OPTIMUM
    assert not cclp.verify("proof", TEAMS).valid


def test_ctrl_c_from_a_thread_that_needs_the_gil(hard):
    # A background job inherits SIGINT as ignored, and Python then installs no handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    started = threading.Event()

    def interrupt():
        started.wait()
        time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        cclp.solve(hard, progress=lambda *_: started.set())
    best = caught.value.result
    assert best.stop_reason == "interrupted" and cclp.cost(hard, best.labels).cost == best.cost


def test_an_exception_in_progress_ends_the_job(hard):
    with pytest.raises(ZeroDivisionError):
        cclp.solve(hard, exact=True, progress=lambda *_: 1 / 0)


def test_forked_workers():
    cclp.solve(KARATE)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(cclp.solve, [list(KARATE.edges), TEAMS]).get(timeout=120)
    assert [result.cost for result in results] == [KARATE_OPTIMUM, 10]


def test_the_examples_of_the_manual():
    Path("examples").symlink_to(ROOT / "examples")
    released = ROOT / "tests" / "stored" / "0719eb7" / "manual.md"
    for page in ROOT / "README.md", ROOT / "docs" / "python.md", released:
        blocks = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
        assert blocks
        code = "".join(blocks)
        if page == released:  # the changelog's step for a graph whose weights are not to count
            code = code.replace(
                "solve(graph, time_limit", "solve(graph, weighted=False, time_limit"
            )
        exec(code, {})


def test_the_graph_is_never_overwritten(tmp_path):
    path = tmp_path / "graph.txt"
    path.write_text("a b\nb c\n")
    result = cclp.solve(path)
    for destroy in lambda: cclp.solve(path, certificate=path), lambda: result.write(path):
        with pytest.raises(cclp.InputError, match="also an input"):
            destroy()
    with pytest.raises(cclp.InputError, match="two outputs"):
        cclp.solve(path, certificate=tmp_path / "x", report=tmp_path / "x")
    assert path.read_text() == "a b\nb c\n"


def test_a_failed_report_keeps_the_result():
    with pytest.raises(cclp.ResourceError) as failure:
        cclp.solve([(0, 1), (1, 2)], report="/dev/full")
    assert failure.value.result.cost == 1 and len(failure.value.result.labels) == 3


def test_a_call_at_exit():
    code = "import atexit, cclp; atexit.register(lambda: print(cclp.solve([(0, 1), (1, 2)]).cost))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "1\n"


def test_threads_follow_threadpoolctl():
    for limit in 1, 3:
        with threadpoolctl.threadpool_limits(limit):
            assert cclp.devices().backends[0].description.startswith(f"{limit} thread")


def test_the_callers_gpu_is_found_only_in_a_driver_that_is_loaded(monkeypatch):
    source = "int cuCtxGetDevice(int *ordinal) { *ordinal = 2; return 0; }"
    subprocess.run("cc -shared -xc - -o driver.so".split(), input=source, text=True, check=True)
    monkeypatch.setattr(cclp._caller, "DRIVER", os.path.abspath("driver.so"))
    assert cclp._caller.callers_gpu() is None
    ctypes.CDLL(cclp._caller.DRIVER)
    assert cclp._caller.callers_gpu() == 2
