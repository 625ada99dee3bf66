"""Our centralities beside igraph's and NetworkX's."""

import igraph
import networkx as nx
import pytest

GRAPHS = {
    "karate": nx.Graph(nx.karate_club_graph().edges),
    "clustered": nx.powerlaw_cluster_graph(300, 3, 0.4, seed=1),
    "bipartite": nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 9)),
    "fragmented": nx.gnm_random_graph(200, 150, seed=2),
}


def scores(command, folder, graph, *flags):
    path = folder / "graph.mtx"
    size = f"{len(graph)} {len(graph)} {graph.number_of_edges()}"
    lines = ["%%MatrixMarket matrix coordinate pattern symmetric", size, *(f"{a + 1} {b + 1}" for a, b in graph.edges)]
    path.write_text("\n".join(lines))
    result = command("rank", path, *flags)
    by_label = dict(zip(result["ranking"], result["scores"], strict=True))
    return [by_label[str(node + 1)] for node in range(len(graph))]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize(
    ("method", "peer"),
    [("degree", "degree"), ("kcore", "coreness"), ("betweenness", "betweenness"), ("pagerank", "pagerank")],
)
def test_scores_match_igraph(command, tmp_path, name, method, peer):
    graph = GRAPHS[name]
    expected = getattr(igraph.Graph(len(graph), list(graph.edges)), peer)()
    assert scores(command, tmp_path, graph, "--method", method) == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_damping_matches_igraph(command, tmp_path):
    graph = GRAPHS["fragmented"]
    expected = igraph.Graph(len(graph), list(graph.edges)).pagerank(damping=0.5)
    assert scores(command, tmp_path, graph, "--method", "pagerank", "--damping", 0.5) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["karate", "clustered", "bipartite"])
def test_eigenvector_matches_networkx(command, tmp_path, name):
    graph = GRAPHS[name]
    by_node = nx.eigenvector_centrality(graph, max_iter=100_000, tol=1e-13)
    expected = [by_node[node] / max(by_node.values()) for node in range(len(graph))]
    found = scores(command, tmp_path, graph, "--method", "eigenvector")
    assert [score / max(found) for score in found] == pytest.approx(expected, abs=1e-5)
