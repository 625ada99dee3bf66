"""Time weakspot's features and inference beside igraph, NetworKit and PyTorch Geometric.

    pip install -r benchmarks/requirements.txt
    python benchmarks/peers.py com-dblp.mtx.gz douban.mtx.gz

Every program gets the same number of threads and a graph already in its own form, and is credited
with its best run. The networks are Matrix Market files.
"""

import argparse
import json
import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import igraph
import networkit
import numpy as np
import torch
from torch_geometric.nn import GATConv

from common import ROOT, best_seconds
from peer_graphs import Edges, networkit_graph, read_edges

FEATURES = 4
# Each architecture in weakspot's notation, with its channels, heads and regressor. A regressor of
# one unit leaves the attention stack all but alone.
STACKS = {
    "40-30-20-10/1": ([40, 30, 20, 10], 1, [1]),
    "40-30-20-10/100-100": ([40, 30, 20, 10], 1, [100, 100]),
    "10x10-10x10/1": ([10, 10], 10, [1]),
    "10x10-10x10/100-100": ([10, 10], 10, [100, 100]),
}


def igraph_seconds(nodes: int, edges: Edges) -> float:
    graph = igraph.Graph(nodes, edges.T.tolist())
    return best_seconds(lambda: (graph.degree(), graph.transitivity_local_undirected(mode="zero"), graph.coreness()))


def networkit_seconds(nodes: int, edges: Edges) -> float:
    graph = networkit_graph(nodes, edges)
    centrality = networkit.centrality

    def features(turbo: bool) -> None:
        centrality.DegreeCentrality(graph).run()
        centrality.LocalClusteringCoefficient(graph, turbo).run()
        centrality.CoreDecomposition(graph).run()

    return min(best_seconds(partial(features, turbo)) for turbo in (False, True))


def pyg_seconds(nodes: int, edges: Edges, channels: list[int], heads: int, regressor: list[int]) -> float:
    """A forward pass of GATConv layers with their skip connections, then the regressor."""
    widths = [FEATURES] + [width * heads for width in channels]
    layers = [
        (GATConv(inputs, width, heads=heads, add_self_loops=False).eval(), torch.nn.Linear(inputs, width * heads))
        for inputs, width in zip(widths, channels, strict=False)
    ]
    sizes = [widths[-1], *regressor, 1]
    *hidden, last = [torch.nn.Linear(inputs, outputs) for inputs, outputs in zip(sizes, sizes[1:], strict=False)]
    # Self-loops are added and the edges sorted by receiver beforehand, which favours PyG.
    messages = np.concatenate([edges, edges[::-1], np.tile(np.arange(nodes), (2, 1))], axis=1)
    index = torch.from_numpy(np.ascontiguousarray(messages[:, np.lexsort(messages)]))
    features = torch.rand(nodes, FEATURES)

    def forward() -> torch.Tensor:
        x = features
        for attend, skip in layers:
            x = torch.nn.functional.elu(attend(x, index) + skip(x))
        for linear in hidden:
            x = torch.nn.functional.elu(linear(x))
        return last(x)

    with torch.inference_mode():
        return best_seconds(forward)


def cargo(threads: int, *arguments: str | Path) -> str:
    environment = os.environ | {"RAYON_NUM_THREADS": str(threads)}
    command = ["cargo", "--quiet", *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("networks", nargs="+", type=Path)
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    args = parser.parse_args()
    torch.set_num_threads(args.threads)
    networkit.setNumberOfThreads(args.threads)

    with tempfile.TemporaryDirectory() as folder:
        training = f"--architectures {','.join(STACKS)} --keep {len(STACKS)} --epochs 2 --synthetic 30".split()
        cargo(args.threads, "run", "--release", "--", "train", "--output", folder, *training)
        models = sorted(Path(folder).glob("*.safetensors"))
        print("| network | stage | weakspot | peer | peer's time | ratio |\n|---|---|---|---|---|---|")
        for path in args.networks:
            ours = json.loads(cargo(args.threads, "bench", "--bench", "stages", "--", path.resolve(), *models))
            nodes, edges = read_edges(path)
            rows = [
                ("features", "igraph", igraph_seconds(nodes, edges)),
                ("features", "NetworKit", networkit_seconds(nodes, edges)),
                *((name, "PyG", pyg_seconds(nodes, edges, *stack)) for name, stack in STACKS.items()),
            ]
            for stage, peer, seconds in rows:
                name, own = path.name.split(".")[0], ours[stage]
                print(f"| {name} | {stage} | {own:.3f} s | {peer} | {seconds:.3f} s | {seconds / own:.1f} |")


if __name__ == "__main__":
    main()
