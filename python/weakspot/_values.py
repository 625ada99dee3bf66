"""A number for each node, however the user holds them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidInputError
from ._graph import Graph
from ._sources import library_of


def by_node(graph: Graph, values: Any, what: str) -> NDArray[np.float64]:
    """`values` in the order of the graph's nodes, from a mapping or a sequence."""
    if hasattr(values, "items") and "rustworkx" in library_of(values):
        # Its mappings go by index, whatever the nodes hold.
        return _numbers([value for _, value in sorted(values.items())], graph, what)
    if hasattr(values, "items") or "networkx" in library_of(values):
        return _of_mapping(graph, dict(values), what)
    numbers = _numbers(values, graph, what)
    if not graph._is_edge_list:
        return numbers
    # The order in which nodes first appear among edges is not one that anybody would mean.
    if set(nodes := graph.nodes) != set(range(graph.num_nodes)):
        raise InvalidInputError(f"{what} must map nodes to numbers, since the nodes are not 0, 1, 2 and so on")
    return numbers[np.array(nodes, np.int64)]


def _of_mapping(graph: Graph, values: dict[Any, Any], what: str) -> NDArray[np.float64]:
    try:
        found = {graph._position(node): value for node, value in values.items()}
    except InvalidInputError as error:
        raise InvalidInputError(f"{what}: {error}") from None
    if len(found) < graph.num_nodes:
        absent = next(node for position, node in enumerate(graph.nodes) if position not in found)
        raise InvalidInputError(f"{what}: the node {absent!r} has no value")
    return _numbers([found[position] for position in range(graph.num_nodes)], graph, what)


def _numbers(values: Any, graph: Graph, what: str) -> NDArray[np.float64]:
    try:
        numbers = np.asarray(values, np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidInputError(f"{what} must be numbers: {error}") from None
    if numbers.size != graph.num_nodes or numbers.size not in (1, *numbers.shape):
        raise InvalidInputError(f"{what}: there are {numbers.size} values for {graph.num_nodes} nodes")
    if np.isnan(numbers).any():
        raise InvalidInputError(f"{what}: a value is missing or NaN")
    return numbers.reshape(-1)
