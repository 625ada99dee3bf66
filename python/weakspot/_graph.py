"""A network held by weakspot, and the names of its nodes on both sides."""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import PICKLE_VERSION, InvalidInputError, Note, check_version, warn
from ._keywords import READING, GraphKeywords
from ._optional import optional
from ._parts import Parts
from ._signatures import check_keywords, documented
from ._sources import as_file, take_apart
from ._tables import for_reader
from ._waiting import finish

if TYPE_CHECKING:
    from typing_extensions import Unpack


@documented(GraphKeywords)
class Graph:
    """A simple undirected graph. Every function converts its network to one; make one to convert only once.

    `source` is a path; a NetworkX, igraph or rustworkx graph; a SciPy sparse or square NumPy matrix; a NumPy array or
    pandas frame with an edge in each row; a list of records; a pandapower network or a WNTR model; or any pairs of
    nodes. `name` is what results call it.

    >>> weakspot.Graph([("a", "b"), ("b", "c")], name="line")
    <weakspot.Graph 'line': 3 nodes, 2 edges>
    """

    #: What results call it: its path, or its name.
    name: str
    _network: _native.Network
    #: The same network with its links as they were listed, if any has an id or an attribute, or is parallel to another.
    _linked: _native.Network | None
    #: The user's nodes; or the function that makes one from its label.
    _own: Sequence[Hashable] | Callable[[str], Hashable]
    _is_edge_list: bool

    def __init__(self, source: Any, name: str | None = None, **options: Unpack[GraphKeywords]) -> None:
        check_keywords(GraphKeywords, options)
        self._load(source, name, options, for_nodes=True, for_edges=True)
        if not options.get("quiet"):
            warn(self._network.keyword_notes(), Note)

    def _load(
        self, source: Any, name: str | None, options: Mapping[str, Any], *, for_nodes: bool, for_edges: bool
    ) -> None:
        """Prepares for the failure of nodes, of edges or of both. Edges and a supply need the links' data."""
        reading = {key: value for key, value in options.items() if key != "quiet" and value is not None}
        self._rebuild: Callable[[NDArray[Any], list[tuple[Any, Any]]], Any] | None = None
        self._linked = None
        if isinstance(source, str | os.PathLike):
            self._network = finish(_native.Network.read(source, for_reader(reading), for_edges))
            if self._network.has_link_data or (for_edges and self._network.has_repeats):
                self._linked = self._network
            # A reader's notes depend on whether it keeps that data, and must be those that the command gives.
            if self._network.has_link_data and for_nodes and not self._network.domain and os.path.isfile(source):
                self._network = finish(_native.Network.read(source, for_reader(reading), False))
            self.name, self._own, self._is_edge_list = name or os.fspath(source), str, False
        elif saved := as_file(source):
            library, content = saved
            call = _native.Network.of_bytes(f"the {library} network", content, for_reader(reading))
            self._network = self._linked = finish(call)
            own_name = getattr(source, "name", None)
            self.name = name or (own_name if isinstance(own_name, str) else "") or "network"
            self._own, self._is_edge_list = str, False
            if library == "pandapower" and "node_label" not in reading:
                self._own = [_bus(label) for label in self._network.labels()]
        else:
            self._assemble(take_apart(source, {key: reading[key] for key in READING & reading.keys()}), name, for_edges)

    def _assemble(self, parts: Parts, name: str | None, for_edges: bool) -> None:
        nodes, ends, attributes = parts.nodes, parts.ends.tobytes(), _as_text(parts.attributes)
        labels = None if nodes is None or isinstance(nodes, range) else _labels(nodes)

        def build(notes: list[str], links: Any) -> _native.Network:
            if nodes is None:
                return _native.Network.of_numbers(ends, notes, links)
            if parts.is_matrix:
                return _native.Network.of_matrix(len(nodes), labels, ends, notes)
            return _native.Network(len(nodes), labels, ends, attributes, notes, links)

        self._network = parts.read(False) if parts.read else build(parts.notes, None)
        if for_edges and parts.read:
            self._linked = parts.read(True)
        if for_edges and (columns := _as_text(parts.link_attributes())):
            ids = next((values for key, values in columns if key.lower() == "id"), None)
            self._linked = build([parts.link_notes.get(note, note) for note in parts.notes], (ids, columns))
        elif for_edges and not self._linked and self._network.has_repeats:
            self._linked = build(parts.notes, (None, []))
        if self.num_nodes == 0:
            raise InvalidInputError("the network has no nodes")
        self.name = name or (parts.name if isinstance(parts.name, str) else "") or "network"
        self._own = int if nodes is None or labels is None else nodes
        self._is_edge_list, self._rebuild = parts.is_edge_list, parts.rebuild

    @property
    def num_nodes(self) -> int:
        """The number of nodes, isolated ones included."""
        return self._network.num_nodes

    @property
    def num_edges(self) -> int:
        """The number of edges, without loops or repeats."""
        return self._network.num_edges

    @property
    def notes(self) -> list[str]:
        """What was dropped or assumed."""
        return self._network.notes

    @property
    def nodes(self) -> list[Any]:
        """The nodes in the order read. Those of a file are its labels, as strings."""
        return list(map(self._own, self._network.labels()) if callable(self._own) else self._own)

    @property
    def edges(self) -> NDArray[np.uint32]:
        """A row for each edge, with the positions of its ends in `nodes`."""
        return np.frombuffer(self._network.ends(), np.uint32).reshape(-1, 2)

    def to_networkx(self) -> Any:
        """The same nodes and edges as a NetworkX graph."""
        graph, nodes = optional("networkx").Graph(), self.nodes
        graph.add_nodes_from(nodes)
        graph.add_edges_from((nodes[a], nodes[b]) for a, b in self.edges.tolist())
        return graph

    def __repr__(self) -> str:
        return f"<weakspot.Graph {self.name!r}: {self.num_nodes:,} nodes, {self.num_edges:,} edges>"

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {label: position for position, label in enumerate(self._network.labels())}

    @cached_property
    def _node_array(self) -> NDArray[np.object_]:
        return np.fromiter(self.nodes, object, self.num_nodes)

    @cached_property
    def _own_labels(self) -> dict[Hashable, str]:
        return {} if callable(self._own) else dict(zip(self._own, self._network.labels(), strict=True))

    def _network_for(self, needs_links: bool) -> _native.Network:
        return self._linked if needs_links and self._linked else self._network

    def _node(self, label: str) -> Any:
        return self._own(label) if callable(self._own) else self._own[self._positions[label]]

    def _label(self, node: Any) -> str:
        """The label of `node`; or if it is no node, what an error should call it."""
        return self._own_labels.get(node, str(node))

    def _position(self, node: Any) -> int:
        if (position := self._positions.get(self._label(node))) is None:
            raise InvalidInputError(f"{node!r} is not a node of the network")
        return position

    def _with_ends(self, ends: bytes) -> Any:
        """What the user passed, with other edges."""
        if self._rebuild:
            positions, nodes = np.frombuffer(ends, np.uint32).reshape(-1, 2).astype(np.int64), self.nodes
            return self._rebuild(positions, [(nodes[a], nodes[b]) for a, b in positions.tolist()])
        copy = Graph.__new__(Graph)
        copy.__setstate__(self.__getstate__() | {"ends": _little_endian(ends), "links": None, "domain": None})
        return copy

    def __getstate__(self) -> dict[str, Any]:
        links = None
        if self._linked and (kept := self._linked.links()):
            links = {"ends": _little_endian(kept[0]), "data": kept[1], "notes": self._linked.notes}
        return {
            "version": PICKLE_VERSION,
            "name": self.name,
            "labels": self._network.labels(),
            "nodes": self._own,
            "is_edge_list": self._is_edge_list,
            "ends": _little_endian(self._network.ends()),
            "attributes": self._network.attributes(),
            "notes": self.notes,
            "links": links,
            "domain": self._network.domain,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)

        def build(ends: bytes, notes: list[str], links: Any) -> _native.Network:
            labels, ends = state["labels"], np.frombuffer(ends, "<u4").astype(np.uint32).tobytes()
            return _native.Network(len(labels), labels, ends, state["attributes"], notes, links)

        self._network = build(state["ends"], state["notes"], None)
        # The pickles of weakspot 0.1.0 have no links and no domain.
        links = state.get("links")
        self._linked = build(links["ends"], links["notes"], links["data"]) if links else None
        if domain := state.get("domain"):
            self._network = self._linked = (self._linked or self._network).with_domain(domain, state["notes"])
        self.name, self._own, self._is_edge_list, self._rebuild = (
            state["name"],
            state["nodes"],
            state["is_edge_list"],
            None,
        )


def as_graph(source: Any, options: dict[str, Any], needs_links: bool) -> Graph:
    """`source` as a graph, read as the `options` say. The function that gets it will give its notes."""
    reading = {key: value for key, value in options.items() if key in READING and value is not None}
    if isinstance(source, Graph):
        if reading:
            raise InvalidInputError(f"{min(reading)} cannot apply to a weakspot.Graph, which has already been read")
        return source
    graph, reading["threads"] = Graph.__new__(Graph), options.get("threads")
    graph._load(source, None, reading, for_nodes=not needs_links, for_edges=needs_links)
    return graph


def _bus(label: str) -> Hashable:
    """pandapower's buses are whole numbers. The node of a three-winding transformer is not one of them."""
    return int(label) if label.isdecimal() and label == str(int(label)) else label


def _little_endian(ends: bytes) -> bytes:
    return np.frombuffer(ends, np.uint32).astype("<u4").tobytes()


def _labels(nodes: Sequence[Hashable]) -> list[str]:
    """A distinct text for each node, for reports and files: the plainest kind that tells them apart."""
    for spell in (str, repr):
        # An empty label is no label, and a lone surrogate is no text.
        labels = [spell(node).encode(errors="backslashreplace").decode() or "''" for node in nodes]
        if len(set(labels)) == len(labels):
            return labels
    return [f"{label} #{position}" for position, label in enumerate(labels)]


def _as_text(attributes: Mapping[str, Sequence[Any]]) -> list[tuple[str, list[str | None]]]:
    return [(name, [_text(value) for value in values]) for name, values in attributes.items()]


def _text(value: object) -> str | None:
    """An attribute as a file would hold it. Only numbers, texts and coordinates are of any use."""
    if isinstance(value, str):
        return value.encode(errors="backslashreplace").decode()
    if isinstance(value, numbers.Number | np.bool_):
        return str(value)
    is_point = isinstance(value, tuple | list | np.ndarray) and getattr(value, "ndim", 1) == 1 and len(value) in (2, 3)
    return ", ".join(map(str, value)) if is_point else None  # type: ignore[call-overload]
