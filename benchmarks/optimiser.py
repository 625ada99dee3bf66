"""The optimiser on every network of a folder, against that folder's reference.tsv.

    python benchmarks/optimiser.py ../shared/networks --runs fast,normal,thorough,removals

Each run is a ratio and the whole process's seconds. The efforts give the AUC over the `prototype`
column, and `removals` gives the set's size over `fewest_removals`.
"""

import statistics
from pathlib import Path

from common import Weakspot, parser, print_row, print_table, reference


def measure(weakspot: Weakspot, network: dict[str, str], run: str) -> tuple[float, float]:
    if run == "removals":
        result, seconds = weakspot.timed("dismantle", network["path"], "--objective", "removals")
        return len(result["removals"]) / float(network["fewest_removals"]), seconds
    result, seconds = weakspot.timed("dismantle", network["path"], "--effort", run)
    return result["auc"] / float(network["prototype"]), seconds


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("--runs", default="fast,normal,removals")
    args = options.parse_args()
    weakspot, runs = Weakspot.from_arguments(args), args.runs.split(",")

    print_table(["network", "edges", "published", *runs])
    table = []
    for network in reference(args.folder):
        measured = [measure(weakspot, network, run) for run in runs]
        published = float(network["published"]) / float(network["prototype"]) if network["published"] else ""
        cells = [f"{ratio:.3f} ({seconds:.2f} s)" for ratio, seconds in measured]
        print_row(network["name"], f"{int(network['edges']):,}", published, *cells)
        table.append([ratio for ratio, _ in measured])
    for summary in (statistics.mean, max):
        print_row(f"**{summary.__name__}**", "", "", *map(summary, zip(*table, strict=True)))


if __name__ == "__main__":
    main()
