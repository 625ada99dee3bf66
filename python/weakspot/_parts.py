"""A network as arrays of nodes and edges, from a matrix or from pairs."""

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InvalidInputError

DIRECTION_IGNORED = "the network is directed; direction was ignored"
WEIGHTS_IGNORED = "edge weights were ignored"
INFINITY_IGNORED = "infinite entries were read as no edge"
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
    #: If the reader made the network, this gives it, with its links' data if asked. Only `nodes` is then used.
    read: Callable[[bool], _native.Network] | None = None


def notes_for(is_directed: bool, is_weighted: bool) -> list[str]:
    return [note for note, applies in [(DIRECTION_IGNORED, is_directed), (WEIGHTS_IGNORED, is_weighted)] if applies]


def of_entries(
    shape: tuple[int, ...], rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], like: Callable[[Any], Any]
) -> Parts:
    """`like` makes the source's kind of matrix from the rows and the columns of its entries."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InvalidInputError(f"an adjacency matrix must be square, and this one has the shape {shape}")
    if values.dtype.kind not in "biufc" or np.isnan(values).any():
        raise InvalidInputError("an adjacency matrix must hold numbers, with 0 and not NaN where there is no edge")
    ends = np.empty((len(rows), 2), np.uint32)
    ends[:, 0], ends[:, 1] = rows, columns
    # A matrix of distances has infinity where there is no edge.
    is_infinite = np.isinf(values)
    if not (is_edge := (values != 0) & ~is_infinite).all():
        ends, values = ends[is_edge], values[is_edge]
    notes = notes_for(False, bool((values != 1).any())) + [INFINITY_IGNORED] * bool(is_infinite.any())

    def rebuild(ends: NDArray[Any], _: Pairs) -> Any:
        return like(tuple(np.concatenate([ends, ends[:, ::-1]]).T))

    return Parts(ends, range(shape[0]), rebuild, is_matrix=True, notes=notes)


def of_dense(matrix: NDArray[Any], wrap: Callable[[Any], Any] = np.asarray) -> Parts:
    def like(places: Any) -> Any:
        copy = np.zeros(matrix.shape, matrix.dtype)
        copy[places] = 1
        return wrap(copy)

    # Frames of nullable or mixed types give objects.
    if matrix.dtype == object and all(isinstance(value, numbers.Real | np.bool_) for value in matrix.flat):
        matrix = matrix.astype(float)
    rows, columns = np.nonzero(matrix)
    return of_entries(matrix.shape, rows, columns, matrix[rows, columns], like)


def of_ends(ends: NDArray[Any], rebuild: Callable[[NDArray[Any], Pairs], Any]) -> Parts:
    """From an array with a row for each edge."""
    # Whole numbers often come as floats, as from numpy.loadtxt.
    are_whole = ends.dtype.kind == "f" and bool(((np.abs(ends) < 2.0**53) & (ends == np.rint(ends))).all())
    if are_whole or ends.dtype.kind == "i" or (ends.dtype.kind == "u" and int(ends.max(initial=0)) < 2**63):
        return Parts(ends.astype(np.int64, copy=False), None, rebuild, is_edge_list=True)
    return of_pairs(ends.tolist(), rebuild)


def of_pairs(pairs: Iterable[Any], rebuild: Callable[[NDArray[Any], Pairs], Any] = lambda _, pairs: pairs) -> Parts:
    position: dict[Hashable, int] = {}
    ends = []
    for row, pair in enumerate(pairs):
        if isinstance(pair, str | bytes | Mapping) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InvalidInputError(f"edge {row} is not a pair of nodes: {pair!r:.80}")
        for end in pair:
            if end not in position and (end is None or (isinstance(end, numbers.Number) and end != end)):
                raise InvalidInputError(f"edge {row} lacks an end: {pair!r:.80}")
            ends.append(position.setdefault(end, len(position)))
    return Parts(np.array(ends, np.uint32), list(position), rebuild, is_edge_list=True)
