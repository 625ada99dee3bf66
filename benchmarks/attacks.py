"""weakspot beside graph-tiger's attacks.

    python benchmarks/attacks.py eu-powergrid.mtx.gz opsahl-powergrid.mtx.gz

TIGER is asked for as many nodes as weakspot's version of each attack removes, and only its own call is timed;
weakspot is timed from file to JSON.
"""

import time
from pathlib import Path

import networkx as nx
import scipy.io
from graph_tiger.attacks import run_attack_method

from common import Weakspot, parser, print_row, print_table

TIGER = {"id_node": "degree", "rd_node": "adaptive-degree", "pr_node": "pagerank", "ib_node": "betweenness"}


def main() -> None:
    options = parser(__doc__)
    options.add_argument("networks", nargs="+", type=Path)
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


if __name__ == "__main__":
    main()
