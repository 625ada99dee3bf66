"""weakspot beside graph-tiger's attacks, and beside pycnp at equal time on pycnp's own objective.

    python benchmarks/attacks.py eu-powergrid.mtx.gz opsahl-powergrid.mtx.gz

TIGER is asked for as many nodes as weakspot's version of each attack removes, and only its own call is timed;
weakspot is timed from file to JSON. pycnp minimises the connected pairs left by K removals, and weakspot is run
with --budget K, which minimises the largest component instead. Both get one thread.
"""

import time
from pathlib import Path
from typing import Any

import networkx as nx
import pycnp
import scipy.io
from graph_tiger.attacks import run_attack_method

from common import Weakspot, parser, print_row, print_table

TIGER = {"id_node": "degree", "rd_node": "adaptive-degree", "pr_node": "pagerank", "ib_node": "betweenness"}


def connected_pairs(graph: Any, removed: set[int]) -> int:
    sizes = map(len, nx.connected_components(graph.subgraph(set(graph) - removed)))
    return sum(size * (size - 1) // 2 for size in sizes)


def by_pycnp(graph: Any, budget: int, seconds: float) -> set[int]:
    model = pycnp.Model()
    for node in graph:
        model.add_node(node)
    for a, b in graph.edges:
        model.add_edge(a, b)
    limit = pycnp.MaxRuntime(seconds)
    return set(
        model.solve(problem_type="CNP", budget=budget, stopping_criterion=limit, seed=1, display=False).best_solution
    )


def main() -> None:
    options = parser(__doc__)
    options.add_argument("networks", nargs="+", type=Path)
    options.add_argument("--seconds", type=float, default=5)
    options.add_argument("--shares", nargs="+", type=float, default=[0.01, 0.1], help="K, as shares of the nodes")
    args = options.parse_args()
    weakspot = Weakspot.from_arguments(args)
    graphs = {path: nx.from_scipy_sparse_array(scipy.io.mmread(path)) for path in args.networks}

    print_table(["network", "attack", "weakspot", "TIGER", "ratio"])
    for path, graph in graphs.items():
        for theirs, ours in TIGER.items():
            result, own = weakspot.timed("dismantle", path, "--method", ours, "--replay", "plain")
            start = time.perf_counter()
            run_attack_method(graph, theirs, k=len(result["removals"]))
            peer = time.perf_counter() - start
            print_row(path.name.split(".")[0], ours, f"{own:.3f} s", f"{peer:.3f} s", f"{peer / own:.1f}")

    print()
    print_table(["network", "K", "pairs: weakspot", "pycnp", "ratio", "pycnp's time"])
    for path, graph in graphs.items():
        for budget in (round(share * len(graph)) for share in args.shares):
            result = weakspot.json("dismantle", path, "--budget", budget, "--time-limit", args.seconds, "--threads", 1)
            own = connected_pairs(graph, {int(label) - 1 for label in result["removals"]})
            start = time.perf_counter()
            removed = by_pycnp(graph, budget, args.seconds)
            spent, peer = time.perf_counter() - start, connected_pairs(graph, removed)
            print_row(path.name.split(".")[0], budget, f"{own:,}", f"{peer:,}", own / peer, f"{spent:.1f} s")


if __name__ == "__main__":
    main()
