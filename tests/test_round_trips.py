"""Random networks in every form that pandas, NetworkX, igraph and SciPy write: each is read back equal, or refused."""

import json
import pickle
import random
import subprocess

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

SEEDS = range(8)


def network(seed):
    """A weighted graph, dense or sparse, whose nodes are words or numbers in no order."""
    rng = random.Random(seed)
    nodes = rng.choice([6, 9, 14, 25, 40])
    shape = nx.gnm_random_graph(nodes, rng.randint(nodes, min(3 * nodes, nodes * (nodes - 1) // 2 - 1)), seed=seed)
    names = [list(range(nodes)), rng.sample(range(1, 500), nodes), [f"{rng.choice('pqrs')}{n}x" for n in range(nodes)]]
    graph = nx.relabel_nodes(shape, dict(enumerate(names[seed % 3])))
    for edge in graph.edges:
        graph.edges[edge]["weight"] = rng.randint(1, 9) + (0.5 if seed % 2 else 0)
    return graph


def as_json(form):
    return lambda graph, path: path.write_text(json.dumps(form(graph)))


def by_networkx(write, **options):
    return lambda graph, path: write(graph, path, **options)


def by_igraph(method):
    def write(graph, path):
        copy = igraph.Graph.from_networkx(nx.relabel_nodes(graph, str), vertex_attr_hashable="name")
        getattr(copy, method)(str(path))

    return write


def by_pandas(make, method, **options):
    return lambda graph, path: getattr(make(graph), method)(path, **options)


def in_stream(save, make, **options):
    def write(graph, path):
        with open(path, "wb") as file:
            save(file, make(graph), **options)

    return write


def sparse(layout):
    return lambda graph: nx.to_scipy_sparse_array(graph, format=layout)


def ends(graph):
    return np.array(list(graph.edges))


edges, matrix = nx.to_pandas_edgelist, nx.to_pandas_adjacency
FRAMES = {
    "edges": edges,
    "edges after an id": lambda graph: edges(graph).rename_axis("line").reset_index(),
    "edges with other names": lambda graph: edges(graph, source="who", target="whom"),
    "edges without names": lambda graph: pd.DataFrame(list(graph.edges)),
    "edges in the index": lambda graph: edges(graph).set_index(["source", "target"]),
    "matrix": matrix,
    "matrix with a named index": lambda graph: matrix(graph).rename_axis("node"),
}
METHODS = {
    "csv": ("to_csv", {}),
    "tsv": ("to_csv", {"sep": "\t"}),
    "german csv": ("to_csv", {"sep": ";", "decimal": ","}),
    "tar": ("to_csv", {"compression": "tar"}),
    "xlsx": ("to_excel", {"engine": "openpyxl"}),
    "parquet": ("to_parquet", {}),
    **{f"json {orient}": ("to_json", {"orient": orient}) for orient in ["split", "index", "columns", "table"]},
}

# Each form has its writer and how it calls the nodes: by their labels, or by their positions from 0 or 1.
FORMS = {
    **{
        f"pandas {frame} {name}": (by_pandas(make, method, **options), None)
        for frame, make in FRAMES.items()
        for name, (method, options) in METHODS.items()
    },
    "pandas csv without a header": (by_pandas(edges, "to_csv", header=False), None),
    "pandas csv of values": (by_pandas(edges, "to_csv", header=False, index=False), None),
    "pandas matrix without an index": (by_pandas(matrix, "to_csv", index=False), None),
    "pandas matrix of values": (by_pandas(matrix, "to_csv", header=False, index=False), 1),
    "pandas matrix json records": (by_pandas(matrix, "to_json", orient="records"), None),
    "pandas matrix json values": (by_pandas(matrix, "to_json", orient="values"), 1),
    "pandas json records": (by_pandas(edges, "to_json", orient="records"), None),
    "pandas json lines": (by_pandas(edges, "to_json", orient="records", lines=True), None),
    "pandas json values": (by_pandas(edges, "to_json", orient="values"), None),
    "pandas text": (by_pandas(edges, "to_string"), None),
    "pandas matrix text": (by_pandas(matrix, "to_string"), None),
    "pandas lists": (as_json(lambda graph: edges(graph).to_dict("list")), None),
    **{
        f"networkx {write.__name__} {delimiter!r}": (by_networkx(write, delimiter=delimiter), None)
        for write in [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_adjlist, nx.write_multiline_adjlist]
        for delimiter in " \t,;"
    },
    **{
        f"networkx {write.__name__}": (write, None)
        for write in [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek]
    },
    **{
        f"networkx {form.__name__}": (as_json(form), None)
        for form in [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data, nx.to_dict_of_lists, nx.to_dict_of_dicts]
    },
    **{
        f"igraph {method}": (by_igraph(f"write_{method}"), None)
        for method in ["ncol", "lgl", "pajek", "gml", "graphml", "graphmlz", "dot"]
    },
    "igraph edgelist": (by_igraph("write_edgelist"), 0),
    "igraph adjacency": (by_igraph("write_adjacency"), 1),
    **{
        f"scipy npz {layout}": (in_stream(scipy.sparse.save_npz, sparse(layout)), 0)
        for layout in ["csr", "csc", "coo", "bsr", "dia"]
    },
    "scipy mtx": (in_stream(scipy.io.mmwrite, sparse("coo")), 1),
    "scipy dense mtx": (in_stream(scipy.io.mmwrite, nx.to_numpy_array), 1),
    "scipy mat": (in_stream(scipy.io.savemat, lambda graph: {"W": nx.to_numpy_array(graph), "n": 3}), 1),
    "scipy sparse mat": (
        in_stream(scipy.io.savemat, lambda graph: {"P": {"A": sparse("csc")(graph), "id": 1}}, do_compression=True),
        1,
    ),
    "scipy logical mat": (in_stream(scipy.io.savemat, lambda graph: {"A": sparse("csc")(graph) > 0}), 1),
    "numpy matrix": (in_stream(np.save, nx.to_numpy_array), 0),
    "numpy truths": (in_stream(np.save, lambda graph: np.asfortranarray(nx.to_numpy_array(graph) > 0)), 0),
    "numpy distances": (in_stream(np.savez, lambda graph: nx.to_numpy_array(graph, nonedge=np.inf).astype(">f4")), 0),
    "numpy text": (in_stream(np.savetxt, nx.to_numpy_array), 1),
    "numpy edges": (in_stream(np.save, ends), None),
    "numpy edges by column": (in_stream(np.savez_compressed, lambda graph: ends(graph).T), None),
}

UNREAD = {
    "pandas feather": by_pandas(edges, "to_feather"),
    "pandas pickle": by_pandas(edges, "to_pickle"),
    "pandas html": by_pandas(edges, "to_html"),
    "pandas xml": by_pandas(edges, "to_xml", parser="etree"),
    "pandas latex": by_pandas(edges, "to_latex"),
    "pandas stata": by_pandas(edges, "to_stata"),
    "networkx graph6": nx.write_graph6,
    "networkx sparse6": lambda graph, path: nx.write_sparse6(nx.convert_node_labels_to_integers(graph), path),
    "networkx text": nx.write_network_text,
    "networkx pickle": lambda graph, path: path.write_bytes(pickle.dumps(graph)),
    "igraph leda": by_igraph("write_leda"),
    "igraph picklez": by_igraph("write_picklez"),
    "scipy harwell-boeing": lambda graph, path: scipy.io.hb_write(path, sparse("csc")(graph)),
    "scipy mat 4": in_stream(scipy.io.savemat, lambda graph: {"A": nx.to_numpy_array(graph)}, format="4"),
    "numpy objects": in_stream(np.save, lambda graph: ends(graph).astype(object)),
}


@pytest.fixture
def read_back(binary, tmp_path):
    """Writes a file whose name tells nothing, and returns the graph that weakspot finds in it, or the error."""

    def run(write, graph):
        write(graph, written := tmp_path / "written.xlsx")
        arguments = [written.replace(tmp_path / "network"), "--method", "degree", "-o", tmp_path / "found.graphml"]
        done = subprocess.run([binary, "rank", *arguments], capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
        return done.stderr if done.returncode else nx.read_graphml(tmp_path / "found.graphml")

    return run


def edge_set(graph):
    return {frozenset(map(str, edge)) for edge in graph.edges}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("form", FORMS)
def test_a_network_is_read_back_equal_or_refused(form, read_back):
    (write, first), refusals = FORMS[form], []
    for seed in SEEDS:
        graph = network(seed)
        found = read_back(write, graph)
        if isinstance(found, str):
            refusals.append(found)
            continue
        expected = graph if first is None else nx.convert_node_labels_to_integers(graph, first)
        assert edge_set(found) == edge_set(expected), seed
        # A list of edges cannot hold a node that has none.
        assert set(found) in [{str(node) for node in expected if expected.degree(node) >= least} for least in (0, 1)]
    assert 2 * len(refusals) <= len(SEEDS), refusals


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("form", UNREAD)
def test_a_form_that_is_not_read_is_refused(form, read_back):
    assert all(isinstance(read_back(UNREAD[form], network(seed)), str) for seed in SEEDS[:3])


def workbook(rows, path):
    book = openpyxl.Workbook()
    for row in [["from", "to"], *rows]:
        book.active.append(row)
    book.save(path)


def test_a_cell_without_a_label_is_no_node(read_back):
    assert "line 3: #DIV/0! is a spreadsheet's error" in read_back(workbook, [["a", "b"], ["b", "#DIV/0!"]])
    assert "line 3: a formula has no stored value" in read_back(workbook, [["a", "b"], ["=B2", "c"]])


def test_long_decimals_stay_apart(read_back):
    from decimal import Decimal

    ids = [Decimal(f"{10**18 + n}.00") for n in range(3)]
    found = read_back(lambda frame, path: frame.to_parquet(path), pd.DataFrame({"from": ids[:2], "to": ids[1:]}))
    assert list(found) == [str(10**18 + n) for n in range(3)]
