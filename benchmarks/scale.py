"""Each stage's time and memory on generated graphs of growing size, and what a second thread gains.

    python benchmarks/scale.py --folder /var/tmp/graphs --edges 1 10 100

A power-law graph has 10 edges for each node, and a road-like one 2. The graphs are kept in --folder, and take
17 MB for each million edges. A stage's memory is what it adds at its peak, in large blocks.
"""

import json
import os
import subprocess
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from common import ROOT, Weakspot, parser, print_row, print_table

EDGES_PER_NODE = {"power-law": 10, "road": 2}
STAGES = ["reading", "building", "features", "inference", "replay", "reinsertion", "auto-fast"]


def generated(weakspot: Weakspot, folder: Path, family: str, millions: int) -> Path:
    path, edges = folder / f"{family}-{millions}.txt", millions * 1_000_000
    if not path.exists():
        weakspot.text("generate", family, "--nodes", int(edges / EDGES_PER_NODE[family]), "--edges", edges, "-o", path)
    return path.resolve()


def stages(network: Path, names: list[str], repeats: int, threads: int) -> dict[str, Any]:
    command = ["cargo", "bench", "--quiet", "--bench", "scale", "--", str(network), str(repeats), *names]
    environment = os.environ | {"RAYON_NUM_THREADS": str(threads)}
    lines = subprocess.check_output(command, cwd=ROOT, env=environment, text=True).splitlines()
    return {row["stage"]: row for row in map(json.loads, lines)}


def quickest(stage: str, tries: Iterable[dict[str, Any]]) -> Any:
    return min((found[stage] for found in tries), key=lambda row: row["seconds"])


def whole_run(weakspot: Weakspot, network: Path, flags: str) -> list[str]:
    """The time and the peak resident memory from file to JSON, and the AUC."""
    start = time.perf_counter()
    command = [str(weakspot.binary), "dismantle", str(network), "--json", "--quiet", *flags.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        output = child.stdout.read() if child.stdout else b""
        peak = os.wait4(child.pid, 0)[2].ru_maxrss * 1024
    return [f"{time.perf_counter() - start:.0f} s", f"{peak / 1e9:.1f} GB", f"{json.loads(output)['auc']:,.0f}"]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--folder", type=Path, required=True)
    options.add_argument("--families", nargs="+", choices=EDGES_PER_NODE, default=list(EDGES_PER_NODE))
    options.add_argument("--edges", nargs="+", type=int, default=[1, 10], help="in millions")
    options.add_argument("--stages", nargs="*", choices=[*STAGES, "auto"], default=STAGES)
    options.add_argument("--threads", nargs="+", type=int, default=[2], help="give two numbers to compare them")
    options.add_argument("--rounds", type=int, default=1, help="times to take every size in turn; the best counts")
    options.add_argument("--whole", nargs="*", default=[], help='flags to run the command with, as in "method gdm2"')
    args = options.parse_args()
    weakspot = Weakspot.from_arguments(args)
    args.folder.mkdir(parents=True, exist_ok=True)
    runs = [(millions, threads) for millions in args.edges for threads in args.threads]
    headings = [
        f"{millions}M" + (f", threads: {threads}" if len(args.threads) > 1 else "") for millions, threads in runs
    ]
    for family in args.families:
        networks = {millions: generated(weakspot, args.folder, family, millions) for millions in args.edges}
        if args.stages:
            rounds = [
                [stages(networks[size], args.stages, 3 if size < 50 else 1, threads) for size, threads in runs]
                for _ in range(args.rounds)
            ]
            print_table([family, *headings, *(["second over first"] if len(runs) > 1 else [])])
        for stage in args.stages:
            rows = [quickest(stage, tries) for tries in zip(*rounds, strict=True)]
            cells = [f"{row['seconds']:.3g} s, {row['bytes'] / 1e6:,.0f} MB" for row in rows]
            ratios = [", ".join(f"{row[key] / rows[0][key]:.3g}" for key in ("seconds", "bytes")) for row in rows[1:2]]
            print_row(stage, *cells, *ratios)
        for flags in args.whole:
            for millions, network in networks.items():
                print_row(family, f"{millions}M", f"`--{flags}`", *whole_run(weakspot, network, f"--{flags}"))


if __name__ == "__main__":
    main()
