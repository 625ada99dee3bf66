"""The cost of passing a million edges from Python. Needs the package, built for release, and SciPy."""

import statistics
import timeit
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse

import weakspot

EDGES = 1_000_000


def sources(nodes: int) -> dict[str, Any]:
    rng = np.random.default_rng(0)
    edges = rng.integers(nodes, size=(EDGES, 2))
    half = scipy.sparse.coo_array((np.ones(EDGES), edges.T), shape=(nodes, nodes))
    scattered = rng.integers(2**62, size=nodes)[edges]
    return {"edge array": edges, "edge array of 62-bit ids": scattered, "symmetric CSR matrix": (half + half.T).tocsr()}


def main() -> None:
    print("| input | nodes | median of 9 | slowest |\n|---|---|---|---|")
    for nodes in (200_000, 1_000_000):
        for name, source in sources(nodes).items():
            times = timeit.repeat(partial(weakspot.Graph, source, quiet=True), number=1, repeat=9)
            print(f"| {name} | {nodes:,} | {statistics.median(times):.3f} s | {max(times):.3f} s |")


if __name__ == "__main__":
    main()
