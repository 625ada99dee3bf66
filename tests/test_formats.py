"""Files that NetworkX, igraph and pandas write, the same files saved in other ways, and our exports read by them."""

import bz2
import csv
import gzip
import io
import json
import lzma
import resource
import subprocess
import sys
import zipfile

import igraph
import networkx as nx
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest

NAMES = ["Köln", "São Paulo", "a, b", 'the "hub"', "=A1", "x;y", "007", "7", "<b>&", "Genève"]


def network(names):
    graph = nx.relabel_nodes(nx.gnm_random_graph(30, 60, seed=3), lambda n: names[n] if n < len(names) else f"n{n}x")
    nx.set_edge_attributes(graph, 1.5, "weight")
    assert nx.is_connected(graph)
    return graph


TOWNS, WORDS = network(NAMES), network([])
# pandas would write =A1 to a workbook as a formula, which has no value until a spreadsheet has run it.
CELLS = network([name for name in NAMES if name != "=A1"])


def edge_set(edges):
    return {frozenset(map(str, edge)) for edge in edges}


@pytest.fixture
def read(command, tmp_path):
    """The graph that weakspot finds in a file, by way of its GraphML export."""

    def run(path, *flags):
        command("rank", path, "--method", "degree", "--output", tmp_path / "found.graphml", *flags)
        return nx.read_graphml(tmp_path / "found.graphml")

    return run


def dump(form):
    return lambda graph, path: path.write_text(json.dumps(form(graph)))


def frame(method, **options):
    return lambda graph, path: getattr(nx.to_pandas_edgelist(graph), method)(path, **options)


def matrix(method, **options):
    return lambda graph, path: getattr(nx.to_pandas_adjacency(graph), method)(path, **options)


def by_igraph(method):
    def write(graph, path):
        copy = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
        getattr(copy, method)(str(path))

    return write


WRITERS = {
    "networkx edgelist": (WORDS, nx.write_edgelist),
    "networkx weighted": (WORDS, nx.write_weighted_edgelist),
    "networkx adjlist": (WORDS, nx.write_adjlist),
    "networkx multiline": (WORDS, nx.write_multiline_adjlist),
    "networkx pajek": (network(["Köln", "São Paulo"]), nx.write_pajek),
    "networkx gml": (TOWNS, nx.write_gml),
    "networkx graphml": (TOWNS, nx.write_graphml),
    "networkx gexf": (TOWNS, nx.write_gexf),
    "networkx node-link": (TOWNS, dump(nx.node_link_data)),
    "networkx adjacency": (TOWNS, dump(nx.adjacency_data)),
    "networkx cytoscape": (TOWNS, dump(nx.cytoscape_data)),
    "networkx lists": (TOWNS, dump(nx.to_dict_of_lists)),
    "igraph ncol": (WORDS, by_igraph("write_ncol")),
    "igraph lgl": (WORDS, by_igraph("write_lgl")),
    "igraph pajek": (TOWNS, by_igraph("write_pajek")),
    "igraph gml": (TOWNS, by_igraph("write_gml")),
    "igraph graphml": (TOWNS, by_igraph("write_graphml")),
    "igraph graphmlz": (TOWNS, by_igraph("write_graphmlz")),
    "pandas csv": (TOWNS, frame("to_csv")),
    "pandas bare csv": (TOWNS, frame("to_csv", header=False, index=False)),
    "pandas indexed bare csv": (TOWNS, frame("to_csv", header=False)),
    "pandas german csv": (TOWNS, frame("to_csv", sep=";", decimal=",", encoding="cp1252")),
    "pandas zip": (TOWNS, frame("to_csv", compression="zip")),
    "pandas xlsx": (CELLS, frame("to_excel", engine="openpyxl", startrow=3, startcol=2)),
    "pandas json": (TOWNS, frame("to_json")),
    "pandas json lines": (TOWNS, frame("to_json", orient="records", lines=True)),
    "pandas matrix": (TOWNS, matrix("to_csv")),
    "pandas matrix xlsx": (CELLS, matrix("to_excel", engine="openpyxl")),
    **{
        f"pandas parquet {codec}": (TOWNS, frame("to_parquet", compression=codec))
        for codec in ["snappy", "zstd", "gzip", "brotli", "lz4", None]
    },
}


@pytest.mark.parametrize("writer", WRITERS)
def test_files_of_other_libraries_round_trip_without_a_telling_name(writer, read, tmp_path):
    graph, write = WRITERS[writer]
    written = tmp_path / ("written.xlsx" if "xlsx" in writer else "written")
    write(graph, written)
    found = read(written.rename(tmp_path / "network"))
    assert (set(found), edge_set(found.edges)) == (set(graph), edge_set(graph.edges))


def test_a_gap_in_a_parquet_column_does_not_turn_labels_into_floats(read, tmp_path):
    pd.DataFrame({"source": [1, 2, 4], "target": [2, 3, None], "tags": [[1], [], [2]]}).to_parquet(tmp_path / "edges")
    found = read(tmp_path / "edges")
    assert (list(found), edge_set(found.edges)) == (["1", "2", "3", "4"], edge_set([(1, 2), (2, 3)]))


def table(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


TITLES = [[], [["Regional lines, 2025"], []], [["Lines", "", ""], ["as of May", "", ""], ["", "", ""]]]
ROWS = [["From", "To", "km"], *([a, b, 12] for a, b in TOWNS.edges)]
TEXTS = {
    "edge list": [table(title + list(TOWNS.edges), blank) for blank in " \t" for title in TITLES[:2]],
    "csv": [table(title + ROWS, separator) for separator in ",;\t|" for title in TITLES],
    "json": [json.dumps(nx.node_link_data(TOWNS), ensure_ascii=False, indent=indent) for indent in [None, 1]],
    "graphml": ["\n".join(nx.generate_graphml(TOWNS)).replace("&#246;", "ö")],
}
SAVINGS = [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1252", "\r")]


@pytest.fixture
def outcome(command, tmp_path):
    def run(content):
        (tmp_path / "network").write_bytes(content)
        result = command("dismantle", tmp_path / "network", "--method", "degree")
        assert (result["nodes"], result["edges"]) == (30, 60)
        return json.dumps([result[field] for field in ["removals", "lcc", "auc"]])

    return run


@pytest.mark.parametrize("kind", TEXTS)
def test_saving_a_file_another_way_changes_nothing(kind, outcome):
    files = [text.replace("\n", end).encode(encoding) for text in TEXTS[kind] for encoding, end in SAVINGS]
    packers = [gzip.compress, bz2.compress, lzma.compress, lambda data: pa.compress(data, "zstd", asbytes=True)]
    files += [pack(files[0][:100]) + pack(files[0][100:]) for pack in packers]
    assert len({outcome(content) for content in files}) == 1


def test_a_workbook_gives_what_its_csv_does(outcome):
    for title in TITLES:
        book, content = openpyxl.Workbook(), io.BytesIO()
        book.active.append(["About these data", "see the next sheet"])
        sheet = book.create_sheet("2025")
        for row in title + ROWS:
            sheet.append([7 if cell == "7" else cell for cell in row])
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value == "=A1"):
            cell.data_type = "s"
        book.save(content)
        assert outcome(content.getvalue()) == outcome(table(ROWS, ",").encode())


def test_other_libraries_read_our_exports(command, tmp_path):
    graph = TOWNS.copy()
    for number, node in enumerate(graph):
        graph.nodes[node].update(x=number / 4, y=number % 5)
    nx.write_graphml(graph, source := tmp_path / "in.graphml")
    for name in ["out.graphml", "out.gexf", "out.csv"]:
        result = command("dismantle", source, "--target-size", 1, "--output", tmp_path / name)
    removals = result["removals"]

    for found in [nx.read_graphml(tmp_path / "out.graphml"), nx.read_gexf(tmp_path / "out.gexf")]:
        assert edge_set(found.edges) == edge_set(graph.edges)
        assert dict(found.nodes(data="x")) == dict(graph.nodes(data="x"))
        assert [found.nodes[node]["rank"] for node in removals] == list(range(1, len(removals) + 1))
        kept = [component for node, component in found.nodes(data="component") if node not in removals]
        assert sorted(kept) == list(range(1, len(kept) + 1))
    found = igraph.Graph.Read_GraphML(str(tmp_path / "out.graphml"))
    assert edge_set(found.vs[edge.tuple]["label"] for edge in found.es) == edge_set(graph.edges)
    assert found.vs.find(label=removals[0])["score"] == len(removals)
    cells = pd.read_csv(tmp_path / "out.csv", dtype=str)["node"]
    assert list(cells) == ["'=A1" if node == "=A1" else node for node in removals]


def test_our_own_tables_give_back_the_same_labels(command, tmp_path):
    labels = ["=A1", "'=A1", "+1", "@x", "\tt", "\rr", "two\nlines", " pad ", "#tag", "node", '"', "\x1b[2J", "1e3"]
    (source := tmp_path / "in.json").write_text(json.dumps(nx.node_link_data(nx.complete_graph(labels))))
    ranking = command("rank", source, "--method", "degree", "--output", order := tmp_path / "order.csv")["ranking"]
    assert ranking == labels
    assert command("evaluate", source, "--order", order, "--target-size", 1)["removals"] == labels[:-1]


def bomb_workbook():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr("xl/sharedStrings.xml", b" " * (270 << 20))
    return content.getvalue()


BLOCK = b"1 2\n" * (1 << 21)
PAST_THE_LIMITS = {
    "gzip": lambda: gzip.compress(BLOCK) * 2000,
    "bzip2": lambda: bz2.compress(b"1" * (8 << 20)) * 2000,
    "xz": lambda: lzma.compress(BLOCK, preset=0) * 2000,
    "zstd": lambda: pa.compress(BLOCK, "zstd", asbytes=True) * 2000,
    "xlsx": bomb_workbook,
    "line": lambda: b"a b\n" + b"x" * (65 << 20),
    "fields": lambda: b"a,b\nb,c\n" + b"," * 5_000_000,
    "matrix-market": lambda: b"%%MatrixMarket matrix coordinate pattern general\n3000000000 3000000000 1\n1 2\n",
    "pajek": lambda: b"*Vertices 2000000000\n",
    "dimacs": lambda: b"p edge 2000000000 1\ne 1 2\n",
    "xml": lambda: b"<graphml>" + b"<a>" * 1_000_000,
    "json": lambda: b"[" * 1_000_000,
    "gml": lambda: b"graph [ " * 1_000_000,
}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
@pytest.mark.parametrize("kind", PAST_THE_LIMITS)
def test_a_file_past_a_limit_is_refused_within_a_gigabyte(kind, binary, tmp_path):
    (tmp_path / "file").write_bytes(PAST_THE_LIMITS[kind]())
    done = subprocess.run(
        [binary, "info", tmp_path / "file", "--threads", "2"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)),
    )
    assert done.returncode == 1 and "limit" in done.stderr, done.stderr
