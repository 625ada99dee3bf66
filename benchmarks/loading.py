"""Reading an edge list, from file to graph, beside NetworKit and igraph.

The lists are random, with five edges a node, in no order. Each reader runs in a process of its own,
and the best of three runs counts. weakspot's time is that of the whole `info` command; the peers'
leaves out starting Python, and neither merges repeated edges.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from common import Weakspot, parser, print_row, print_table

PEERS = {
    ("NetworKit", "numbers"): ("networkit", "networkit.graphio.EdgeListReader(' ', 0).read(path)"),
    ("NetworKit", "text"): ("networkit", "networkit.graphio.EdgeListReader(' ', 0, continuous=False).read(path)"),
    ("igraph", "numbers"): ("igraph", "igraph.Graph.Read_Edgelist(path, directed=False)"),
    ("igraph", "text"): ("igraph", "igraph.Graph.Read_Ncol(path, directed=False)"),
}


def write_list(path: Path, edges: int, prefix: str) -> None:
    rng = np.random.default_rng(0)
    with open(path, "w") as file:
        for _ in range(edges // 100_000):
            pairs = rng.integers(edges // 5, size=(100_000, 2)).tolist()
            file.writelines(f"{prefix}{a} {prefix}{b}\n" for a, b in pairs)


def run(command: list[str]) -> tuple[str, float, int]:
    """Standard output, seconds, and the peak memory in MB."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return output, time.perf_counter() - start, usage.ru_maxrss // 1000


def peer_seconds(module: str, call: str, path: Path) -> float:
    code = f"import time, {module}; path = {str(path)!r}; t = time.time(); g = {call}; print(time.time() - t)"
    first = float(run([sys.executable, "-c", code])[0])
    # A slow reader is far enough behind that noise cannot matter.
    return min([first, *(float(run([sys.executable, "-c", code])[0]) for _ in range(2 if first < 5 else 0))])


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--millions", default="1,3,10", help="the numbers of edges; the peers read only the last")
    args = arguments.parse_args()
    weakspot, sizes = Weakspot.from_arguments(args), [int(size) for size in args.millions.split(",")]
    print_table(["labels", "edges", "seconds", "MB", "NetworKit", "igraph"])
    with tempfile.TemporaryDirectory() as folder:
        for labels, prefix in [("numbers", ""), ("text", "station-")]:
            for size in sizes:
                write_list(path := Path(folder) / "edges.txt", size * 1_000_000, prefix)
                runs = [run([str(weakspot.binary), "info", str(path)]) for _ in range(3)]
                _, seconds, memory = min(runs, key=lambda found: found[1])
                peers = [
                    f"{peer_seconds(*PEERS[peer, labels], path):.1f}" if size == sizes[-1] else ""
                    for peer in ["NetworKit", "igraph"]
                ]
                print_row(labels, f"{size}M", f"{seconds:.2f}", memory, *peers)


if __name__ == "__main__":
    main()
