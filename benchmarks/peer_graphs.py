"""Matrix Market files as the peers' graphs."""

from pathlib import Path
from typing import Any

import networkit
import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import NDArray

Edges = NDArray[np.int64]


def read_edges(path: Path) -> tuple[int, Edges]:
    """The number of nodes, and each edge once."""
    matrix = scipy.io.mmread(path)
    upper = scipy.sparse.triu(matrix + matrix.T, k=1).tocoo()
    return matrix.shape[0], np.stack([upper.row, upper.col]).astype(np.int64)


def networkit_graph(nodes: int, edges: Edges) -> Any:
    graph = networkit.Graph(nodes)
    graph.addEdges((edges[0].astype(np.uint64), edges[1].astype(np.uint64)))
    return graph
