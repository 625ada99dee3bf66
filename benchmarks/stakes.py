"""The optimiser under stakes, beside the best method made for each.

cost:   the area over degree cost, over that of degree-cost GND, on the `paper` networks
edges:  the AUC when edges fail, over that of edge betweenness, on those of up to 20,000 edges
budget: the largest component left by half of the plain run's removals, over that left by its own first half
"""

from pathlib import Path
from statistics import mean

from common import Weakspot, parser, print_row, print_table, reference


def measure(weakspot: Weakspot, kind: str, path: str) -> tuple[float, float, float]:
    """Our figure, the rival's, and our seconds."""
    if kind == "budget":
        plain = weakspot.json("dismantle", path)["lcc"]
        half = (len(plain) + 1) // 2
        result, seconds = weakspot.timed("dismantle", path, "--budget", half)
        return result["lcc"][-1], plain[half - 1], seconds
    flags, rival = (["--cost", "degree"], "gnd") if kind == "cost" else (["--remove", "edges"], "betweenness")
    result, seconds = weakspot.timed("dismantle", path, *flags)
    return result["auc"], weakspot.json("dismantle", path, *flags, "--method", rival)["auc"], seconds


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("networks", type=Path)
    arguments.add_argument("--kinds", default="cost,edges,budget")
    arguments.add_argument("--max-edges", type=int, default=10**9)
    args = arguments.parse_args()
    weakspot = Weakspot.from_arguments(args)
    for kind in args.kinds.split(","):
        limit = min(args.max_edges, 10**9 if kind == "cost" else 20_000)
        print_table([kind, "auto", "rival", "ratio", "seconds"])
        ratios = []
        for row in reference(args.networks):
            if row["set"] == "paper" and int(row["edges"]) <= limit:
                ours, theirs, seconds = measure(weakspot, kind, row["path"])
                ratios.append(ours / theirs)
                print_row(row["name"], ours, theirs, ours / theirs, seconds)
        print(f"\nmean {mean(ratios):.3f}, worst {max(ratios):.3f}, over {len(ratios)} networks\n")


if __name__ == "__main__":
    main()
