"""`harden` beside the obvious defences and those of graph-tiger.

Every plan is judged alike, by `dismantle --effort thorough` with a seed that no plan has seen. TIGER's
rewirings, which also remove links, are given K of them. Above 1,000 nodes its rules for adding links are
followed here instead, and its rewirings are left out.
Rivals' results are kept in --cache, since they take most of the time.
"""

import json
import random
import tempfile
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from statistics import mean
from typing import Any

import networkx as nx
import scipy.io
from graph_tiger.defenses import get_defense_category, get_defense_methods, methods, run_defense_method

from common import Weakspot, parser, print_row, print_table

NETWORKS = (
    "eu-powergrid,opsahl-powergrid,gridkit-eupowergrid,london_transport_multiplex_aggr,opsahl-openflights,corruption"
)
JUDGING_SEED = 1000

# Exact betweenness in NetworkX, once for each node chosen, would take hours on the largest grid.
TIGER_SOURCES = 100

# TIGER lists every absent link, again and again, which larger networks have neither the time nor the memory for.
TIGER_EDGE_NODES = 1000

Plan = dict[str, Any]


def link_rules(graph: Any, budget: int) -> Iterator[tuple[str, Plan]]:
    """TIGER's five rules for adding links, without the list."""
    centralities = {
        "pr": nx.pagerank(graph),
        "eig": nx.eigenvector_centrality(graph, max_iter=5000, tol=1e-4),
        "deg": dict(graph.degree),
    }
    for name, score in centralities.items():
        pairs = combinations(sorted(graph, key=score.__getitem__, reverse=True)[:200], 2)
        absent = sorted((-score[a] * score[b], a, b) for a, b in pairs if not graph.has_edge(a, b))
        yield f"add_edge_{name}", {"add": [pair[1:] for pair in absent[:budget]]}
    rng, nodes = random.Random(0), list(graph)
    drawn = (rng.sample(nodes, 2) for _ in range(10 * budget))
    yield "add_edge_random", {"add": [pair for pair in drawn if not graph.has_edge(*pair)][:budget]}
    grown, added = graph.copy(), []
    for _ in range(budget):
        added.append(
            next(pair for pair in combinations(sorted(grown, key=grown.degree), 2) if not grown.has_edge(*pair))
        )
        grown.add_edge(*added[-1])
    yield "add_edge_preferential", {"add": added}


def rivals(weakspot: Weakspot, path: Path, graph: Any, kind: str, budget: int) -> Iterator[tuple[str, Plan]]:
    if kind == "nodes":
        for method in ["degree", "betweenness"]:
            yield f"top {method}", {"protect": weakspot.json("rank", path, "--method", method)["ranking"][:budget]}
        yield "first removals", {"protect": weakspot.json("dismantle", path)["removals"][:budget]}
    elif len(graph) > TIGER_EDGE_NODES:
        yield from link_rules(graph, budget)
        return
    for method in get_defense_methods():
        if get_defense_category(method) != kind.removesuffix("s"):
            continue
        if method in ("ib_node", "rb_node") and len(graph) > 1000:
            found = methods[method](graph.copy(), budget, approx=TIGER_SOURCES, seed=0)
        else:
            found = run_defense_method(graph.copy(), method, budget, seed=0)
        yield (
            method,
            {"protect": found} if kind == "nodes" else {"add": found["added"], "drop": found.get("removed", [])},
        )


def judge(weakspot: Weakspot, graph: Any, plan: Plan, effort: str) -> float:
    changed = graph.copy()
    changed.remove_edges_from(plan.get("drop", []))
    changed.add_edges_from((int(a), int(b)) for a, b in plan.get("add", []))
    with tempfile.TemporaryDirectory() as folder:
        network, protected = Path(folder) / "network.mtx", Path(folder) / "protected.json"
        scipy.io.mmwrite(network, nx.to_scipy_sparse_array(changed, sorted(changed), weight=None))
        protected.write_text(json.dumps([str(node) for node in plan.get("protect", [])]))
        flags = ["--protect", protected, "--effort", effort, "--seed", JUDGING_SEED]
        return float(weakspot.json("dismantle", network, *flags)["auc"])


def best_rival(weakspot: Weakspot, path: Path, graph: Any, kind: str, budget: int) -> tuple[float, str]:
    """More effort only finds better attacks, so a plan that is well behind after a normal one cannot win."""
    plans = dict(rivals(weakspot, path, graph, kind, budget))
    rough = sorted(((judge(weakspot, graph, plan, "normal"), name) for name, plan in plans.items()), reverse=True)
    best = (0.0, "")
    for auc, name in rough:
        if 1.01 * auc > best[0]:
            best = max(best, (judge(weakspot, graph, plans[name], "thorough"), name))
    return best


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("networks", type=Path)
    arguments.add_argument("--names", default=NETWORKS)
    arguments.add_argument("--kinds", default="nodes,edges")
    arguments.add_argument("--cache", type=Path, help="a JSON file")
    arguments.add_argument("--rivals-only", action="store_true")
    args = arguments.parse_args()
    weakspot = Weakspot.from_arguments(args)
    cache = json.loads(args.cache.read_text()) if args.cache and args.cache.exists() else {}
    for kind in args.kinds.split(","):
        print_table([kind, "K", "before", "harden", "best rival", "its name", "ratio", "seconds"])
        ratios = []
        for name, budget in [(name, budget) for name in args.names.split(",") for budget in [5, 20]]:
            path = args.networks / f"{name}.mtx.gz"
            graph = nx.convert_node_labels_to_integers(nx.from_scipy_sparse_array(scipy.io.mmread(path)), 1)
            if (key := f"{name} {kind} {budget}") not in cache:
                cache[key] = best_rival(weakspot, path, graph, kind, budget)
                if args.cache:
                    args.cache.write_text(json.dumps(cache))
            if not args.rivals_only:
                plan, seconds = weakspot.timed("harden", path, f"--{kind}", budget)
                auc, (theirs, rival) = judge(weakspot, graph, plan, "thorough"), cache[key]
                ratios.append(auc / theirs)
                print_row(name, budget, plan["auc_before"], auc, theirs, rival, ratios[-1], f"{seconds:.0f}")
        if ratios:
            print(f"\nmean {mean(ratios):.3f}, worst {min(ratios):.3f}\n")


if __name__ == "__main__":
    main()
