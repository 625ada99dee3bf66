"""Pickles open whole, in this release and from earlier ones."""

import pickle
from pathlib import Path

import networkx as nx
import pytest

import weakspot

ROOT = Path(__file__).parents[2]


def specimens():
    """What `fixtures/pickles-1.pickle` holds."""
    network = nx.grid_2d_graph(3, 4)
    nx.set_node_attributes(network, {node: 1 + node[0] for node in network}, "load")
    graph, monitor = weakspot.Graph(network, name="lattice"), weakspot.Monitor(network)
    monitor.fail((1, 1))
    training = weakspot.train(architectures="2/2", epochs=1, synthetic=4, validate=[graph])
    return {
        "graph": graph,
        "model": training.models[0],
        "dismantling": weakspot.dismantle(graph, "exact", weight="load"),
        "ranking": weakspot.rank(graph, "degree"),
        "hardening": weakspot.harden(graph, edges=1),
        "comparison": weakspot.compare(graph, ["degree", "ci"]),
        "training": training,
        "reading": monitor.reading,
        "watched": monitor.summary(),
    }


def test_everything_survives_a_pickle():
    originals = specimens()
    copies = pickle.loads(pickle.dumps(originals))
    assert copies.pop("graph").nodes == originals.pop("graph").nodes
    assert copies == originals
    assert copies["dismantling"]._repr_html_() == originals["dismantling"]._repr_html_()


def test_errors_survive_a_pickle():
    copy = pickle.loads(pickle.dumps(weakspot.FormatError("bad", "file", 3)))
    assert (str(copy), copy.path, copy.line) == ("bad", "file", 3)


def test_version_1_still_opens():
    stored = pickle.loads((ROOT / "tests/fixtures/pickles-1.pickle").read_bytes())
    graph, dismantling = stored["graph"], stored["dismantling"]
    assert (graph.name, graph.num_edges, graph.nodes[5]) == ("lattice", 17, (1, 1))
    assert weakspot.evaluate(graph, dismantling, weight="load").auc == dismantling.auc
    assert weakspot.dismantle(graph, model=stored["model"]).model == "2/2@0"
    assert stored["ranking"].ranking[:2] == [(1, 1), (1, 2)] and stored["reading"].node == (1, 1)
    assert [len(stored[name].to_pandas()) for name in ("hardening", "comparison")] == [1, 2]
    assert stored["training"].models == [stored["model"]] and stored["watched"].steps == 1


def test_a_later_version_is_refused():
    state = weakspot.Graph([(1, 2)]).__getstate__() | {"version": 99}
    with pytest.raises(weakspot.FormatError, match="version 99"):
        weakspot.Graph.__new__(weakspot.Graph).__setstate__(state)
