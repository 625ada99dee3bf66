"""gdm2's inference as a share of what this machine can do in matrix products and in memory traffic.

    python benchmarks/limits.py --folder /var/tmp/graphs

The limits are NumPy's: a large single-precision product, and a copy, each on two threads. The traffic counted for
inference is the least that it needs: each array once a layer, and one cache line for each end of an edge.
"""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from common import Weakspot, best_seconds, parser, print_row, print_table
from scale import EDGES_PER_NODE, generated, stages

FEATURES, WIDTH, CHANNELS, LAYERS, THREADS = 12, 32, 16, 4, 2

FLOPS_PER_NODE = 2 * (FEATURES * WIDTH + LAYERS * 2 * WIDTH * (CHANNELS + WIDTH) + WIDTH * WIDTH + WIDTH)
BYTES_PER_NODE = 4 * (FEATURES + WIDTH + LAYERS * (2 * WIDTH + CHANNELS + 1) + 1)
BYTES_PER_EDGE = 2 * LAYERS * 4 * (CHANNELS + 1)


def limits() -> tuple[float, float]:
    """Floating-point operations, and bytes read or written, in a second."""
    square = np.ones((3000, 3000), np.float32)
    sources, targets = np.ones((2, THREADS, 1 << 26), np.float32)
    with ThreadPoolExecutor(THREADS) as pool:
        copying = best_seconds(lambda: list(pool.map(np.copyto, targets, sources)), 5)
    return 2 * len(square) ** 3 / best_seconds(lambda: square @ square, 5), 2 * sources.nbytes / copying


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--folder", type=Path, required=True)
    args = options.parse_args()
    weakspot, (flops, bandwidth) = Weakspot.from_arguments(args), limits()
    print(f"limits: {flops / 1e9:.0f} GFLOPS, {bandwidth / 1e9:.0f} GB/s\n")
    print_table(["graph of 10M edges", "inference", "share of the products' limit", "share of the memory's"])
    for family, density in EDGES_PER_NODE.items():
        network, nodes = generated(weakspot, args.folder, family, 10), 1e7 / density
        seconds = stages(network, ["inference"], 3, THREADS)["inference"]["seconds"]
        shares = [nodes * FLOPS_PER_NODE / flops, (nodes * BYTES_PER_NODE + 1e7 * BYTES_PER_EDGE) / bandwidth]
        print_row(family, f"{seconds:.2f} s", *(f"{share / seconds:.0%}" for share in shares))


if __name__ == "__main__":
    main()
