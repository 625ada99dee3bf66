"""Every kind of network gives the command's result, in the caller's own nodes."""

import io
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.io
import scipy.sparse

import weakspot
from weakspot import InvalidInputError, Note

EDGES = np.random.default_rng(0).permutation(np.array(nx.gnm_random_graph(150, 260, seed=1).edges) * 3 + 5)
PAIRS = [tuple(edge) for edge in EDGES.tolist()]


def as_igraph():
    return igraph.Graph.TupleList(PAIRS)


def as_rustworkx():
    graph = rustworkx.PyGraph()
    graph.remove_node(graph.add_node("gone"))
    hole = graph.add_node("also gone")
    index = {node: graph.add_node(node) for node in dict.fromkeys(EDGES.ravel().tolist())}
    graph.add_edges_from_no_data([(index[a], index[b]) for a, b in PAIRS])
    graph.remove_node(hole)
    return graph


SOURCES = {
    "networkx": lambda: nx.Graph(PAIRS),
    "igraph": as_igraph,
    "rustworkx": as_rustworkx,
    "array": lambda: EDGES,
    "transposed": lambda: EDGES.T,
    "floats": lambda: EDGES.astype(float),
    "bytes swapped": lambda: EDGES.astype(">u2"),
    "frame": lambda: pd.DataFrame(EDGES, columns=["a", "b"]),
    "categories": lambda: pd.DataFrame(EDGES).astype("category"),
    "nullable": lambda: pd.DataFrame(EDGES).astype("Int64"),
    "pairs": lambda: PAIRS,
    "records": lambda: pd.DataFrame(EDGES, columns=["a", "b"]).to_dict("records"),
    "iterator": lambda: iter(PAIRS),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_each_source_gives_the_result_of_its_file(kind, command, tmp_path):
    np.savetxt(tmp_path / "edges.txt", EDGES, fmt="%d")
    expected = command("dismantle", tmp_path / "edges.txt", "--effort", "fast")
    result = weakspot.dismantle(SOURCES[kind](), effort="fast")
    assert result.to_dict() == expected
    assert result.removals == [int(label) for label in expected["removals"]]
    assert (result.lcc.tolist(), result.slcc.tolist(), result.auc) == (
        expected["lcc"],
        expected["slcc"],
        expected["auc"],
    )


@pytest.mark.parametrize("kind", SOURCES.keys() - {"iterator"})
def test_a_function_gets_rewirings_in_the_form_of_the_source(kind):
    source, seen = SOURCES[kind](), []

    def degree(network):
        seen.append(network)
        return dict(weakspot.Graph(network).to_networkx().degree)

    rows = weakspot.compare(source, ["degree", {"mine": degree}], rewirings=2, robustness=True).results
    assert sum(network is source for network in seen) == 1
    assert [type(network) for network in seen] == [type(source)] * 3
    for built_in, own in zip(rows[:2], rows[2:], strict=True):
        assert [built_in[name] for name in ("auc", "robustness")] == [own[name] for name in ("auc", "robustness")]


@pytest.mark.parametrize("convert", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.triu, np.asarray])
def test_a_matrix_gives_the_result_of_matrix_market(convert, command, tmp_path):
    matrix = nx.to_numpy_array(nx.gnm_random_graph(90, 100, seed=2))
    scipy.io.mmwrite(tmp_path / "matrix.mtx", scipy.sparse.coo_array(matrix))
    expected = command("dismantle", tmp_path / "matrix.mtx", "--method", "ci")
    result = weakspot.dismantle(convert(matrix), "ci")
    assert (result.nodes, result.auc, result.notes) == (90, expected["auc"], [])
    assert result.removals == [int(label) - 1 for label in expected["removals"]]


def test_nodes_come_back_as_the_same_objects():
    class Station:
        def __repr__(self):
            return "a station"

    for nodes in ([Station() for _ in range(7)], [1, "1", (1, 2), "(1, 2)", frozenset(), "", "\ud800"]):
        result = weakspot.dismantle(
            nx.path_graph(nodes), target_size=1, protect=[nodes[0]], cost=dict.fromkeys(nodes, 2)
        )
        assert sorted(map(id, result.removals)) == sorted(map(id, nodes[1::2]))
        assert weakspot.evaluate(nx.path_graph(nodes), result, target_size=1).removals == result.removals


def test_a_frame_is_read_by_its_column_names_or_as_a_matrix():
    frame = pd.DataFrame({"line": [1, 2], "to_bus": ["b", "c"], "from_bus": ["a", "b"]})
    with pytest.warns(Note, match="'from_bus' and 'to_bus'"):
        assert weakspot.Graph(frame).nodes == ["a", "b", "c"]
    assert weakspot.Graph(frame, source_column="line", target_column="to_bus").nodes == [1, "b", 2, "c"]
    assert weakspot.dismantle(nx.to_pandas_adjacency(nx.path_graph("xyz")), target_size=1).removals == ["y"]


@pytest.mark.parametrize(
    ("source", "note"),
    [
        (nx.DiGraph([(1, 2)]), "direction was ignored"),
        (nx.MultiGraph([(1, 2), (1, 2)]), "merged: 1"),
        (nx.Graph([(1, 1), (1, 2)]), "self-loops dropped: 1"),
        (nx.Graph([(1, 2, {"weight": 3})]), "weights were ignored"),
        (np.array([[0, 1, 1], [1, 0, 0], [0, 0, 0]]), "not symmetric"),
    ],
)
def test_whatever_is_dropped_is_said_at_the_callers_line(source, note):
    with pytest.warns(Note, match=note) as caught:
        weakspot.rank(source, "degree")
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert note in weakspot.rank(source, "degree", quiet=True).notes[0]


def test_a_stored_zero_is_no_edge():
    assert weakspot.Graph(scipy.sparse.coo_array(([1, 0], ([0, 1], [1, 2])), shape=(3, 3))).num_edges == 1


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (nx.Graph(), "no nodes"),
        (np.empty((0, 2)), "no nodes"),
        (np.ones((5, 3)), r"array\[:, :2\]"),
        (np.array([[1, 2], [3, np.nan]]), "edge 1 lacks an end"),
        (np.full((3, 3), np.nan), "not NaN"),
        (scipy.sparse.eye_array(3, 4), "must be square"),
        (pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}), "row 1"),
        (pd.DataFrame({"u": [1]}), "two columns"),
        (["ab", "cd"], "edge 0 is not a pair"),
    ],
)
def test_what_is_no_network_is_refused(source, cause):
    with pytest.raises(InvalidInputError, match=cause):
        weakspot.dismantle(source)


def test_an_array_of_values_goes_by_node_number_for_an_edge_array():
    edges, costs = np.array([[4, 3], [3, 2], [2, 1], [1, 0]]), [9, 1, 9, 9, 9]
    assert weakspot.dismantle(edges, cost=costs, target_size=3).removals == [1]
    with pytest.raises(InvalidInputError, match="must map nodes"):
        weakspot.dismantle(edges + 1, cost=costs)


LINES = pd.DataFrame({"u": list("abcdeab"), "v": list("bcdeacd"), "km": [3, 1, 4, 1, 5, 9, 2]})
NUMBERED = nx.gnm_random_graph(9, 14, seed=3)
MATRIX = nx.to_numpy_array(NUMBERED)


def edges_of(source, **reading):
    return {frozenset(edge) for edge in weakspot.Graph(source, quiet=True, **reading).to_networkx().edges}


def through_csv(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()), index_col=0)


@pytest.mark.parametrize(
    "source",
    [
        LINES.to_dict("records"),
        iter(LINES[["u", "v"]].to_dict("records")),
        LINES.set_index(["u", "v"]),
        LINES.set_index(["u", "v"])["km"],
        LINES.rename(columns={"u": "source", "v": "target"}).set_index("source"),
        LINES.rename(columns={"u": "here", "v": "there"})[["km", "here", "there"]],
        LINES.rename(columns={"u": "here", "v": "there"}).set_index(["here", "there"]),
        LINES.iloc[::-1],
        pd.crosstab(LINES.u, LINES.v),
        through_csv(nx.to_pandas_adjacency(nx.from_pandas_edgelist(LINES, "u", "v")).iloc[::-1]),
        nx.from_pandas_edgelist(LINES, "u", "v").edges,
        nx.from_pandas_edgelist(LINES, "u", "v", "km").edges(data=True),
        nx.from_pandas_edgelist(LINES, "u", "v", create_using=nx.MultiGraph).edges,
    ],
)
def test_every_form_of_a_table_gives_its_edges(source):
    assert edges_of(source) == set(map(frozenset, zip(LINES.u, LINES.v, strict=True)))


@pytest.mark.parametrize(
    "source",
    [
        np.where(MATRIX == 0, np.inf, MATRIX),
        np.ma.masked_array(MATRIX + 7, MATRIX == 0),
        pd.DataFrame(MATRIX).astype("Int64"),
        pd.DataFrame(np.where(MATRIX == 0, np.nan, MATRIX)),
        through_csv(pd.DataFrame(MATRIX)),
        pd.crosstab(*pd.DataFrame(NUMBERED.edges, columns=["p", "q"]).T.to_numpy()),
        pd.DataFrame([(a, b, 0.5 + a / 7) for a, b in NUMBERED.edges]),
        pd.DataFrame([(a, b, 100 + a * b) for a, b in NUMBERED.edges], columns=["i", "j", "w"]).astype("Int64"),
    ],
)
def test_every_form_of_a_matrix_gives_its_edges_between_numbers(source):
    assert edges_of(source) == set(map(frozenset, NUMBERED.edges))


def test_a_frame_takes_the_keywords_of_a_file():
    graph = weakspot.Graph(LINES, two_mode=True, quiet=True)
    assert (graph.num_nodes, graph.num_edges) == (10, 7)
    assert weakspot.compare(LINES.to_dict("records"), "degree", quiet=True).results[0]["edges"] == 7
    with pytest.raises(InvalidInputError, match="edge 0 lacks an end"):
        weakspot.Graph(np.ma.masked_equal([[1, 2], [3, 4], [5, 6]], 2))


@pytest.mark.parametrize("nodes", [["a", "b", "c", "lone"], [10, 20, 30, 7]])
@pytest.mark.parametrize("is_indexed", [True, False])
def test_a_frame_of_nodes_adds_lone_nodes_and_attributes_as_its_file_does(nodes, is_indexed, tmp_path):
    edges = pd.DataFrame({"source": nodes[:2], "target": nodes[1:3]})
    people = pd.DataFrame({"person": nodes, "cost": [1, 9, 2.5, 1]})
    people.to_csv(tmp_path / "people.csv", index=False)
    edges.to_csv(tmp_path / "edges.csv", index=False)
    frame, asked = (
        people.set_index("person") if is_indexed else people,
        {"cost": "cost", "target_size": 1, "quiet": True},
    )
    assert weakspot.Graph(edges, node_table=frame, quiet=True).nodes == nodes
    expected = weakspot.dismantle(tmp_path / "edges.csv", node_table=tmp_path / "people.csv", **asked)
    for source in (edges, tmp_path / "edges.csv"):
        found = weakspot.dismantle(source, node_table=frame, **asked)
        assert (found.nodes, found.cost, found.to_dict()["removals"]) == (4, expected.cost, expected.removals)
    with pytest.raises(weakspot.FormatError, match="node_table: row 5: .* is listed twice"):
        weakspot.Graph(edges, node_table=pd.concat([frame, frame[:1]], ignore_index=not is_indexed))
