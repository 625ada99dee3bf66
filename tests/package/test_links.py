"""Costs, protection and ids from the attributes of links."""

import pickle

import igraph
import networkx as nx
import pandas as pd
import pytest
import rustworkx

import weakspot

# A path of five nodes, which L2 or L3 splits well enough. L2 is the cheaper, but L5 is parallel to it.
COLUMNS = ["source", "target", "id", "price", "buried"]
LINKS = [(0, 1, "L1", 9, False), (1, 2, "L2", 2, False), (2, 3, "L3", 3, True), (3, 4, "L4", 9, False)]
LINKS.append((2, 1, "L5", 2, False))
RECORDS = [(a, b, dict(zip(COLUMNS[2:], rest, strict=True))) for a, b, *rest in LINKS]
OPTIONS = {"remove": "edges", "cost": "price", "target_size": 3, "objective": "removals", "quiet": True}


def as_rustworkx(_):
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(5))
    graph.add_edges_from(RECORDS)
    return graph


def as_file(folder):
    pd.DataFrame(LINKS, columns=COLUMNS).to_csv(folder / "links.csv", index=False)
    return folder / "links.csv"


SOURCES = {
    "networkx": lambda _: nx.MultiGraph(RECORDS),
    "igraph": lambda _: igraph.Graph.TupleList(LINKS, edge_attrs=COLUMNS[2:]),
    "rustworkx": as_rustworkx,
    "frame": lambda _: pd.DataFrame(LINKS, columns=COLUMNS),
    "file": as_file,
}


@pytest.mark.parametrize("kind", SOURCES)
def test_attributes_price_protect_and_name_links(kind, tmp_path):
    source = SOURCES[kind](tmp_path)
    graph = weakspot.Graph(source, quiet=True)
    for network in (source, graph, pickle.loads(pickle.dumps(graph))):
        cheapest = weakspot.dismantle(network, **OPTIONS)
        assert (cheapest.links, cheapest.cost) == (["L3"], 3)
        assert cheapest == weakspot.dismantle(source, **OPTIONS)
        protected = weakspot.dismantle(network, **OPTIONS, protect="buried")
        assert (protected.links, protected.cost) == (["L2+L5"], 4)


def test_a_graph_gives_the_commands_json_whatever_fails(command, tmp_path):
    path = as_file(tmp_path)
    graph = weakspot.Graph(path, quiet=True)
    for remove in ("nodes", "edges"):
        expected = command("dismantle", path, "--remove", remove)
        assert weakspot.dismantle(graph, remove=remove, quiet=True).to_dict() == expected
        assert ("links" in expected) == (remove == "edges")
