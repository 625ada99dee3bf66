"""Every method on the shapes that break careless algorithms, at two sizes.

Each cell has the CPU seconds at the larger size, and their growth from a quarter as many edges.
A growth of 4 is linear, and 16 quadratic.
"""

import itertools
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from common import Weakspot, parser, print_row, print_table

Edges = Iterable[tuple[int, int]]


def path(count: int) -> Edges:
    return itertools.pairwise(range(1, count + 2))


def star(count: int) -> Edges:
    return ((0, leaf) for leaf in range(1, count + 1))


#: Each takes about the number of edges to make.
SHAPES: dict[str, Callable[[int], Edges]] = {
    "star": star,
    "path": path,
    "fan": lambda edges: [*star(edges // 2), *path(edges // 2 - 1)],
    "clique": lambda edges: itertools.combinations(range(int((2 * edges) ** 0.5)), 2),
    "triangles": lambda edges: ((node, node // 3 * 3 + (node + 1) % 3) for node in range(edges // 3 * 3)),
}


def cpu_seconds(command: list[str], timeout: float) -> float | None:
    """None if the command fails or times out."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        subprocess.run(command, capture_output=True, check=True, timeout=timeout)
    except subprocess.SubprocessError:
        return None
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--edges", type=int, default=40_000)
    arguments.add_argument("--timeout", type=float, default=20)
    arguments.add_argument("--methods", nargs="*")
    args = arguments.parse_args()
    weakspot = Weakspot.from_arguments(args)
    methods = args.methods or [method["name"] for method in weakspot.json("methods") if method["name"] != "exact"]

    def cell(method: str, shape: str, folder: Path) -> str:
        # Dust is already within the usual target.
        flags = ["--method", method, "--effort=fast", "--threads=1", *["--target-size=1"] * (shape == "triangles")]
        times = []
        for edges in (args.edges // 4, args.edges):
            (file := folder / "edges.txt").write_text("".join(f"{a} {b}\n" for a, b in SHAPES[shape](edges)))
            if (seconds := cpu_seconds([str(weakspot.binary), "dismantle", str(file), *flags], args.timeout)) is None:
                return f"over {args.timeout:g} s"
            times.append(seconds)
        return f"{times[1]:.2f} s, ×{times[1] / times[0]:.1f}"

    print_table(["method", *SHAPES])
    with tempfile.TemporaryDirectory() as folder:
        for method in methods:
            print_row(method, *(cell(method, shape, Path(folder)) for shape in SHAPES))


if __name__ == "__main__":
    main()
