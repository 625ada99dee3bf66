"""The critical node benchmark: the fewest connected pairs for a budget, beside cndetector and pycnp.

    python benchmarks/pairs.py FOLDER --seconds 1,10,60
    python benchmarks/pairs.py FOLDER --tools weakspot --seconds 60 --threads 2 --save
    python benchmarks/pairs.py FOLDER --recount

FOLDER has each instance as NAME.mtx.gz, and a reference.tsv with its `budget` and its `best_known` pairs. Every figure
is the pairs that a set leaves, counted here, over the best known. A run that took a quarter longer than it was given
also shows its seconds, and one that had no answer after twice its time and ten seconds shows a dash.

--save keeps the sets that beat the best known in records.json, and --recount counts the pairs of those sets again.
Nodes there are numbered from 0.
"""

import json
import multiprocessing
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.io import mmread
from scipy.sparse import csr_array, triu
from scipy.sparse.csgraph import connected_components

from common import Weakspot, parser, print_row, print_table, reference

RECORDS = Path(__file__).with_name("records.json")


@dataclass(frozen=True)
class Answer:
    """Nodes numbered from 0, the pairs that they leave, and the seconds taken."""

    nodes: list[int]
    pairs: int
    seconds: float


def adjacency(instance: dict[str, str]) -> csr_array:
    return csr_array(mmread(instance["path"]))


def count_pairs(instance: dict[str, str], removed: list[int]) -> int:
    matrix = adjacency(instance)
    kept = np.setdiff1d(np.arange(matrix.shape[0]), removed)
    if len(kept) + len(removed) != matrix.shape[0] or len(removed) > int(instance["budget"]):
        raise SystemExit(f"{instance['name']}: the set repeats a node, names none, or exceeds the budget")
    sizes = np.bincount(connected_components(matrix[kept][:, kept], directed=False)[1])
    return int((sizes * (sizes - 1) // 2).sum())


def run_peer(tool: str, instance: dict[str, str], seconds: float, threads: int) -> tuple[list[int], float]:
    """The peer's set with its default settings, and the time that it took once it had the graph."""
    peer, matrix = __import__(tool), adjacency(instance)
    model = peer.Model()
    for node in range(matrix.shape[0]):
        model.add_node(node)
    for first, second in zip(*triu(matrix, k=1).nonzero(), strict=True):
        model.add_edge(int(first), int(second))
    own: dict[str, object] = {"problem_type": "CNP"}
    if tool == "cndetector":
        peer.set_max_threads(threads)
        own = {}
    start, budget = time.perf_counter(), int(instance["budget"])
    result = model.solve(budget=budget, stopping_criterion=peer.MaxRuntime(seconds), seed=1, display=False, **own)
    return sorted(result.best_solution), time.perf_counter() - start


def solve(weakspot: Weakspot, tool: str, instance: dict[str, str], seconds: float, threads: int) -> Answer | None:
    if tool == "weakspot":
        flags = ["--measure", "pairs", "--budget", instance["budget"], "--time-limit", seconds, "--threads", threads]
        result, taken = weakspot.timed("dismantle", instance["path"], *flags)
        nodes = sorted(int(label) - 1 for label in result["removals"])
    else:
        # A peer looks at the clock only between generations, so it runs in a process that can be ended.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            try:
                nodes, taken = pool.apply_async(run_peer, (tool, instance, seconds, threads)).get(2 * seconds + 10)
            except multiprocessing.TimeoutError:
                return None
    return Answer(nodes, count_pairs(instance, nodes), taken)


def save(instance: dict[str, str], answer: Answer) -> None:
    records = json.loads(RECORDS.read_text()) if RECORDS.exists() else {}
    name, best_known = instance["name"], int(instance["best_known"])
    if answer.pairs < records.get(name, {"pairs": best_known})["pairs"]:
        budget = int(instance["budget"])
        records[name] = {"budget": budget, "best_known": best_known, "pairs": answer.pairs, "nodes": answer.nodes}
        lines = [f"{json.dumps(name)}: {json.dumps(record)}" for name, record in sorted(records.items())]
        RECORDS.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def recount(instances: list[dict[str, str]]) -> None:
    records = json.loads(RECORDS.read_text())
    print_table(["instance", "budget", "best known", "ours", "ratio"])
    for instance in (instance for instance in instances if instance["name"] in records):
        record, best_known = records[instance["name"]], int(instance["best_known"])
        pairs = count_pairs(instance, record["nodes"])
        if pairs != record["pairs"]:
            raise SystemExit(f"{instance['name']}: {pairs} pairs are left, not {record['pairs']}")
        print_row(instance["name"], record["budget"], f"{best_known:,}", f"{pairs:,}", f"{pairs / best_known:.4f}")


def cell(answer: Answer | None, instance: dict[str, str], seconds: float) -> str:
    if answer is None:
        return "-"
    overrun = f" ({answer.seconds:.1f} s)" if answer.seconds > 1.25 * seconds else ""
    return f"{answer.pairs / int(instance['best_known']):.3f}{overrun}"


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("--only", help="comma-separated instance names")
    options.add_argument("--tools", default="weakspot,cndetector,pycnp")
    options.add_argument("--seconds", default="1,10,60")
    options.add_argument("--threads", type=int, default=1, help="for each run; pycnp can use only one")
    options.add_argument("--jobs", type=int, default=1, help="runs at a time")
    options.add_argument("--save", action="store_true")
    options.add_argument("--recount", action="store_true")
    args = options.parse_args()
    instances = [row for row in reference(args.folder) if not args.only or row["name"] in args.only.split(",")]
    if args.recount:
        return recount(instances)
    weakspot = Weakspot.from_arguments(args)
    columns = [(tool, float(seconds)) for seconds in args.seconds.split(",") for tool in args.tools.split(",")]
    runs = [(tool, instance, seconds, args.threads) for instance in instances for tool, seconds in columns]

    print_table(["instance", *(f"{tool}, {seconds:g} s" for tool, seconds in columns)])
    ratios: list[list[float]] = [[] for _ in columns]
    with ThreadPoolExecutor(args.jobs) as pool:
        answers = pool.map(lambda run: solve(weakspot, *run), runs)
        for instance in instances:
            row = [next(answers) for _ in columns]
            cells = [cell(answer, instance, seconds) for answer, (_, seconds) in zip(row, columns, strict=True)]
            print_row(instance["name"], *cells)
            for (tool, _), answer, column in zip(columns, row, ratios, strict=True):
                column.extend([answer.pairs / int(instance["best_known"])] if answer else [])
                if answer and tool == "weakspot" and args.save:
                    save(instance, answer)
    print_row("**mean of those answered**", *(statistics.mean(column) if column else "-" for column in ratios))


if __name__ == "__main__":
    main()
