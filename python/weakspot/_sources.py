"""Other libraries' graphs as nodes and edges. None of those libraries is imported until its graph is met."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InvalidInputError
from ._optional import optional

DIRECTION_IGNORED = "the network is directed; direction was ignored"
WEIGHTS_IGNORED = "edge weights were ignored"
WEIGHTS_KEPT = "edge weights do not affect connectivity"

Pairs = list[tuple[Any, Any]]


@dataclass
class Parts:
    """A network taken apart."""

    #: For each edge, two positions in `nodes`; or if that is None, two whole numbers that are the nodes.
    ends: NDArray[Any]
    nodes: Sequence[Hashable] | None
    #: Makes an object like the source, from edges as pairs of positions and as pairs of nodes.
    rebuild: Callable[[NDArray[Any], Pairs], Any]
    is_matrix: bool = False
    #: Whether the source lists only edges, and so has no order of nodes that its owner would know.
    is_edge_list: bool = False
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    name: object = None
    #: Collects the attributes of the edges, in the order of `ends`. That takes time, and is seldom needed.
    link_attributes: Callable[[], Mapping[str, Sequence[Any]]] = dict
    #: What some of the `notes` become when those attributes are kept.
    link_notes: Mapping[str, str] = field(default_factory=lambda: {WEIGHTS_IGNORED: WEIGHTS_KEPT})


def library_of(value: object) -> set[str]:
    """The packages that define the type of `value` and its bases."""
    return {kind.__module__.partition(".")[0] for kind in type(value).__mro__}


def take_apart(source: Any, columns: Sequence[Hashable | None]) -> Parts:
    """`columns` are those of a frame's two ends, where the user named them."""
    libraries = library_of(source)
    if "pandas" in libraries and hasattr(source, "columns"):
        return _of_frame(source, columns)
    if any(column is not None for column in columns):
        raise InvalidInputError("source_column and target_column apply to files and data frames only")
    for library, marker, reader in _READERS:
        if library in libraries and hasattr(source, marker):
            return reader(source)
    if isinstance(source, Iterable) and not isinstance(source, Mapping | bytes):
        return _of_pairs(source)
    raise TypeError(
        "expected a path, a NetworkX, igraph or rustworkx graph, a SciPy sparse matrix, a NumPy array, "
        f"a pandas frame or pairs of nodes, not {type(source).__name__}"
    )


def _notes(is_directed: bool, is_weighted: bool) -> list[str]:
    return [note for note, applies in [(DIRECTION_IGNORED, is_directed), (WEIGHTS_IGNORED, is_weighted)] if applies]


def _positions(nodes: Iterable[Hashable], edges: Iterable[Sequence[Any]]) -> NDArray[Any]:
    position = {node: index for index, node in enumerate(nodes)}
    return np.fromiter((position[end] for edge in edges for end in edge[:2]), np.uint32)


def _columns(records: Sequence[Any]) -> dict[str, list[Any]]:
    """The attributes in the mapping of each node or edge, by name."""
    records = [record if isinstance(record, Mapping) else {} for record in records]
    names = dict.fromkeys(name for record in records for name in record if isinstance(name, str))
    return {name: [record.get(name) for record in records] for name in names}


def _can_name(values: Sequence[Any]) -> bool:
    try:
        distinct = set(values)
    except TypeError:
        return False
    return len(distinct) == len(values) and None not in distinct


def _of_networkx(graph: Any) -> Parts:
    def rebuild(_: NDArray[Any], pairs: Pairs) -> Any:
        copy = optional("networkx").Graph()
        copy.add_nodes_from(graph.nodes(data=True))
        copy.add_edges_from(pairs)
        return copy

    edges = list(graph.edges(data="weight", default=1))
    notes = _notes(graph.is_directed(), any(not isinstance(weight, int | float) or weight != 1 for *_, weight in edges))
    attributes = _columns([data for _, data in graph.nodes(data=True)])
    parts = Parts(_positions(graph, edges), list(graph), rebuild, attributes=attributes, notes=notes, name=graph.name)
    parts.link_attributes = lambda: _columns([data for *_, data in graph.edges(data=True)])
    return parts


def _of_igraph(graph: Any) -> Parts:
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    notes = _notes(graph.is_directed(), graph.is_weighted())
    nodes: Sequence[Hashable] = range(graph.vcount())
    if "name" in attributes and _can_name(attributes["name"]):
        nodes = attributes["name"]
    elif "name" in attributes:
        notes.append("nodes are called by their indices, since their names do not tell them apart")

    def rebuild(ends: NDArray[Any], _: Pairs) -> Any:
        return type(graph)(n=graph.vcount(), edges=ends.tolist(), vertex_attrs=attributes)

    name = graph["name"] if "name" in graph.attributes() else None
    ends = np.array(graph.get_edgelist(), np.uint32)
    parts = Parts(ends, nodes, rebuild, attributes=attributes, notes=notes, name=name)
    parts.link_attributes = lambda: {key: graph.es[key] for key in graph.es.attributes()}
    return parts


def _of_rustworkx(graph: Any) -> Parts:
    is_directed = isinstance(graph, optional("rustworkx").PyDiGraph)
    indices, payloads = list(graph.node_indices()), graph.nodes()

    def rebuild(ends: NDArray[Any], _: Pairs) -> Any:
        copy = graph.to_undirected() if is_directed else graph.copy()
        if list(copy.node_indices()) != indices:
            raise InvalidInputError("a directed rustworkx graph with removed nodes cannot be rewired")
        copy.clear_edges()
        copy.add_edges_from_no_data([(indices[a], indices[b]) for a, b in ends.tolist()])
        return copy

    notes = _notes(is_directed, False)
    nodes = payloads if _can_name(payloads) else indices
    parts = Parts(_positions(indices, graph.edge_list()), nodes, rebuild, attributes=_columns(payloads), notes=notes)
    parts.link_attributes = lambda: _columns(
        [{"weight": payload} if isinstance(payload, numbers.Number) else payload for payload in graph.edges()]
    )
    return parts


def _of_entries(
    shape: tuple[int, ...], rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], like: Callable[[Any], Any]
) -> Parts:
    """`like` makes the source's kind of matrix from the rows and the columns of its entries."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InvalidInputError(f"an adjacency matrix must be square, and this one has the shape {shape}")
    if values.dtype.kind not in "biufc" or np.isnan(values).any():
        raise InvalidInputError("an adjacency matrix must hold numbers, with 0 and not NaN where there is no edge")
    ends = np.empty((len(rows), 2), np.uint32)
    ends[:, 0], ends[:, 1] = rows, columns
    if not values.all():
        ends, values = ends[values != 0], values[values != 0]

    def rebuild(ends: NDArray[Any], _: Pairs) -> Any:
        return like(tuple(np.concatenate([ends, ends[:, ::-1]]).T))

    return Parts(ends, range(shape[0]), rebuild, is_matrix=True, notes=_notes(False, bool((values != 1).any())))


def _of_sparse(matrix: Any) -> Parts:
    entries = matrix.tocoo()

    def like(places: Any) -> Any:
        return type(entries)((np.ones(len(places[0])), places), shape=matrix.shape).asformat(matrix.format)

    return _of_entries(matrix.shape, entries.row, entries.col, entries.data, like)


def _of_dense(matrix: NDArray[Any], wrap: Callable[[Any], Any] = np.asarray) -> Parts:
    def like(places: Any) -> Any:
        copy = np.zeros(matrix.shape, matrix.dtype)
        copy[places] = 1
        return wrap(copy)

    rows, columns = np.nonzero(matrix)
    return _of_entries(matrix.shape, rows, columns, matrix[rows, columns], like)


def _of_array(source: Any) -> Parts:
    array = np.asarray(source)
    if array.ndim == 2 and array.shape[1] == 2:
        return _of_ends(array, lambda _, pairs: np.array(pairs, array.dtype))
    if array.ndim == 2 and array.shape[0] == 2:
        return _of_ends(array.T, lambda _, pairs: np.array(pairs, array.dtype).T)
    if array.ndim == 2 and array.shape[0] == array.shape[1]:
        return _of_dense(array)
    raise InvalidInputError(
        f"an array of the shape {array.shape} is neither edges nor a square matrix; for edges pass array[:, :2]"
    )


def _of_ends(ends: NDArray[Any], rebuild: Callable[[NDArray[Any], Pairs], Any]) -> Parts:
    """From an array with a row for each edge."""
    # Whole numbers often come as floats, as from numpy.loadtxt.
    are_whole = ends.dtype.kind == "f" and bool(((np.abs(ends) < 2.0**53) & (ends == np.rint(ends))).all())
    if are_whole or ends.dtype.kind == "i" or (ends.dtype.kind == "u" and int(ends.max(initial=0)) < 2**63):
        return Parts(ends.astype(np.int64, copy=False), None, rebuild, is_edge_list=True)
    return _of_pairs(ends.tolist(), rebuild)


def _of_pairs(pairs: Iterable[Any], rebuild: Callable[[NDArray[Any], Pairs], Any] = lambda _, pairs: pairs) -> Parts:
    position: dict[Hashable, int] = {}
    ends = []
    for row, pair in enumerate(pairs):
        if isinstance(pair, str | bytes) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InvalidInputError(f"edge {row} is not a pair of nodes: {pair!r:.80}")
        for end in pair:
            if end not in position and (end is None or (isinstance(end, numbers.Number) and end != end)):
                raise InvalidInputError(f"edge {row} lacks an end: {pair!r:.80}")
            ends.append(position.setdefault(end, len(position)))
    return Parts(np.array(ends, np.uint32), list(position), rebuild, is_edge_list=True)


def _of_frame(frame: Any, chosen: Sequence[Hashable | None]) -> Parts:
    names = list(frame.columns)
    is_square = len(names) == len(frame) > 2 or (len(names) == len(frame) and names != [0, 1])
    if is_square and names == list(frame.index) and not any(column is not None for column in chosen):
        parts = _of_dense(frame.to_numpy(), lambda matrix: type(frame)(matrix, frame.index, frame.columns))
        parts.nodes = names
        return parts
    places = _end_columns(names, chosen)
    table = frame.iloc[:, places]
    if (missing := table.isna().any(axis=1)).any():
        raise InvalidInputError(f"row {missing.idxmax()!r} of the frame lacks an end")
    is_uniform = table.dtypes.nunique() == 1 and table.dtypes.iloc[0].kind in "iuf"
    ends = table.to_numpy() if is_uniform else table.astype(object).to_numpy()
    parts = _of_ends(ends, lambda _, pairs: type(frame)(pairs, columns=table.columns))
    if len(names) > 2 and all(column is None for column in chosen):
        note = f"edges were read from the columns {names[places[0]]!r} and {names[places[1]]!r}"
        parts.notes = [f"{note}, and the others ignored"]
        parts.link_notes = {parts.notes[0]: note}
    others = [place for place in range(len(names)) if place not in places]
    parts.link_attributes = lambda: {str(names[place]): _cells(frame.iloc[:, place]) for place in others}
    return parts


def _cells(column: Any) -> list[Any]:
    """The values of a frame's column, with None for those that are missing."""
    return [None if is_missing else value for value, is_missing in zip(column.array, column.isna(), strict=True)]


def _end_columns(names: list[Hashable], chosen: Sequence[Hashable | None]) -> list[int]:
    for column in chosen:
        if column is not None and column not in names:
            raise InvalidInputError(f"the frame has no column {column!r}; it has {names}")
    given = [names.index(column) for column in chosen if column is not None]
    if len(names) < 2 or len(given) == 1 or len(set(given)) < len(given):
        raise InvalidInputError("a frame of edges needs two columns; name both, as source_column and target_column")
    return given or list(_native.end_columns([str(name) for name in names]) or (0, 1))


_READERS: list[tuple[str, str, Callable[[Any], Parts]]] = [
    ("networkx", "is_directed", _of_networkx),
    ("igraph", "get_edgelist", _of_igraph),
    ("rustworkx", "edge_list", _of_rustworkx),
    ("scipy", "tocoo", _of_sparse),
    ("numpy", "ndim", _of_array),
]

LIBRARIES = {"pandas", *(library for library, _, _ in _READERS)}
