"""Time exact betweenness beside NetworKit's, at equal threads.

    python benchmarks/betweenness.py advogato.mtx.gz opsahl-powergrid.mtx.gz

weakspot's time is the whole process, with reading and printing; NetworKit's is the computation alone.
"""

import os
from pathlib import Path

import networkit

from common import Weakspot, best_seconds, parser, print_row, print_table
from peer_graphs import networkit_graph, read_edges


def measure(weakspot: Weakspot, path: Path, threads: int) -> tuple[float, float]:
    graph = networkit_graph(*read_edges(path))
    ours = best_seconds(lambda: weakspot.text("rank", path, "--method", "betweenness", "--threads", threads))
    return ours, best_seconds(lambda: networkit.centrality.Betweenness(graph).run())


def main() -> None:
    options = parser(__doc__)
    options.add_argument("networks", nargs="+", type=Path)
    options.add_argument("--threads", type=int, default=os.cpu_count())
    args = options.parse_args()
    weakspot = Weakspot.from_arguments(args)
    networkit.setNumberOfThreads(args.threads)
    print_table(["network", "weakspot", "NetworKit", "ratio"])
    for path in args.networks:
        ours, theirs = measure(weakspot, path, args.threads)
        print_row(path.name.split(".")[0], f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.1f}")


if __name__ == "__main__":
    main()
