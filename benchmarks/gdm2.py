"""gdm2 and gdm2-adaptive against the paper's GDM and against MIND, on each network.

    python benchmarks/gdm2.py NETWORKS
    python benchmarks/gdm2.py NETWORKS --static --model models/gdm2-1.safetensors

The folder's reference.tsv needs the columns name, set, gdm and mind. Times are for the whole process.
"""

from collections import defaultdict
from pathlib import Path
from statistics import mean

from common import Weakspot, parser, print_row, print_table, reference


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("--model", type=Path, help="instead of the built-in one")
    options.add_argument("--static", action="store_true", help="leave gdm2-adaptive out")
    args = options.parse_args()
    weakspot, flags = Weakspot.from_arguments(args), ["--model", args.model] if args.model else []
    rivals = {"gdm2": "gdm"} if args.static else {"gdm2": "gdm", "gdm2-adaptive": "mind"}
    ratios = defaultdict(list)

    def cell(row: dict[str, str], method: str) -> str:
        if not row[rivals[method]]:
            return ""
        result, seconds = weakspot.timed("dismantle", row["path"], "--method", method, *flags)
        for group in (row["set"], "all"):
            ratios[method, group].append(result["auc"] / float(row[rivals[method]]))
        return f"{ratios[method, 'all'][-1]:.3f} ({seconds:.2f} s)"

    print_table(["network", *(f"{method} over {rival}" for method, rival in rivals.items())])
    for row in reference(args.folder):
        print_row(row["name"], *(cell(row, method) for method in rivals))
    print()
    rows = [(*key, len(found), mean(found), max(found)) for key, found in sorted(ratios.items())]
    print_table(["method", "set", "networks", "mean", "worst"], rows)


if __name__ == "__main__":
    main()
