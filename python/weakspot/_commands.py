"""One function for each command."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from . import _keywords as keywords
from . import _native
from ._errors import InvalidInputError
from ._graph import Graph
from ._methods import Methods
from ._model import Model
from ._percolation import Percolation
from ._request import Request
from ._results import Comparison, Dismantling, Hardening, Ranking, Result, Training, Verification
from ._signatures import check_keywords, documented
from ._sources import LIBRARIES, is_records, library_of
from ._waiting import report_progress
from ._workers import check_executor, distribute

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack

Kind = TypeVar("Kind", bound=Result)

_METHOD = "How to choose the nodes; see `weakspot methods` [default: auto, or gdm with model]"


def _on_network(
    function: Callable[..., _native.Call], kind: type[Kind], network: Any, options: Mapping[str, Any]
) -> Kind:
    if callable(options.get("method")):
        raise InvalidInputError("a method of your own goes to compare(), or the order that it gives to evaluate()")
    request = Request(function.__name__, options)
    graph = request.add(network)
    call = function(request.networks[0], request.keywords(), request.command_line())
    return request.run(call, lambda output: kind(output, graph))


@documented(keywords.DismantleKeywords, method=_METHOD)
def dismantle(network: Any, method: str | None = None, **options: Unpack[keywords.DismantleKeywords]) -> Dismantling:
    """Finds the nodes whose removal breaks `network` fastest. `Graph` lists what a network can be.

    `cost` and `weight` also take a mapping from nodes to numbers, `protect` and `start` a list of nodes, and `model` a
    `Model`. `progress` is a function of the stage, the units done and their total. Ctrl-C raises `KeyboardInterrupt`:
    under `auto` or with `prove`, one that is an `Interrupted` with the best result so far.

    >>> path = [(1, 2), (2, 3), (3, 4), (4, 5)]
    >>> weakspot.dismantle(path, target_size=2).removals
    [3]
    """
    check_keywords(keywords.DismantleKeywords, options)
    return _on_network(_native.dismantle, Dismantling, network, {"method": method, **options})


@documented(keywords.EvaluateKeywords, order="The nodes to remove, first to last")
def evaluate(network: Any, order: Any, **options: Unpack[keywords.EvaluateKeywords]) -> Dismantling:
    """Scores an `order` of your own: nodes from the first removed to the last, an earlier result, or a file.

    >>> path = [(1, 2), (2, 3), (3, 4), (4, 5)]
    >>> weakspot.evaluate(path, [2, 4]).lcc.tolist()
    [3, 1]
    """
    check_keywords(keywords.EvaluateKeywords, options)
    return _on_network(_native.evaluate, Dismantling, network, {"order": order, **options})


@documented(keywords.RankKeywords, method=_METHOD)
def rank(network: Any, method: str | None = None, **options: Unpack[keywords.RankKeywords]) -> Ranking:
    """Scores every node of `network`, or with `remove="edges"` every edge. The highest is the first to remove.

    >>> path = [(1, 2), (2, 3), (3, 4), (4, 5)]
    >>> weakspot.rank(path, "betweenness").ranking
    [3, 2, 4, 1, 5]
    """
    check_keywords(keywords.RankKeywords, options)
    return _on_network(_native.rank, Ranking, network, {"method": method, **options})


@documented(keywords.PercolateKeywords)
def percolate(network: Any, **options: Unpack[keywords.PercolateKeywords]) -> Percolation:
    """Fails the nodes or edges of `network` at random: all alike, or each with its own `probability`.

    `probability` is one number for all, the name of an attribute, a file, or a mapping from nodes or edges to numbers.

    >>> weakspot.percolate([(1, 2), (2, 3), (3, 4), (4, 1)]).threshold
    0.5
    """
    check_keywords(keywords.PercolateKeywords, options)
    chance = options.get("probability")
    common = {"probability": str(chance)} if isinstance(chance, numbers.Number) else {}
    return _on_network(_native.percolate, Percolation, network, {**options, **common})


@documented(keywords.HardenKeywords)
def harden(network: Any, **options: Unpack[keywords.HardenKeywords]) -> Hardening:
    """Chooses the `nodes` to protect, or the `edges` to add, that make `network` hardest to break.

    `candidates` also takes pairs of nodes, triples with a cost, or a mapping from pairs to costs.

    >>> weakspot.harden([("hub", leaf) for leaf in "abcdefgh"], nodes=1, quiet=True).protect
    ['hub']
    """
    check_keywords(keywords.HardenKeywords, options)
    return _on_network(_native.harden, Hardening, network, options)


@documented(keywords.VerifyKeywords, certificate="The proof, as saved by dismantle")
def verify(network: Any, certificate: keywords.File, **options: Unpack[keywords.VerifyKeywords]) -> Verification:
    """Checks that a `certificate` proves its lower bound for `network`, and raises `InvalidInputError` if it does not.

    A certificate holds its own stakes. If you give any, the claim must also hold under yours.

    >>> path = [(1, 2), (2, 3), (3, 4), (4, 5)]
    >>> found = weakspot.dismantle(path, target_size=1, objective="removals", certificate="proof.json")
    >>> weakspot.verify(path, "proof.json").lower_bound == len(found.removals) == 2
    True
    """
    check_keywords(keywords.VerifyKeywords, options)
    request = Request("verify", {"certificate": certificate, **options})
    graph = request.add(network)
    call = _native.verify(request.networks[0], request.keywords())
    return request.run(call, lambda output: Verification(output, graph))


@documented(
    keywords.CompareKeywords,
    methods="The methods; add +r for reinsertion, and @plain or @lcc for a rule of its own "
    "[default: auto,gdm,corehd,gnd,ci,adaptive-degree,degree,random]",
)
def compare(
    networks: Any,
    methods: Any = None,
    *,
    executor: Executor | Any = None,
    **options: Unpack[keywords.CompareKeywords],
) -> Comparison:
    """Runs many methods on many `networks`: one, a list of them, or a mapping from names to them.

    Each of `methods` is a name such as "gnd+r", a function of your own, or {name: scores or function}. Scores map nodes
    to numbers, and the highest goes first. A function gets the network as you passed it, or a `Graph` for a path, and
    returns scores. It is called in this process, once for the network and once for each rewiring.

    With an `executor` from `concurrent.futures`, or a Dask client, each run is a task there. The result is the same.

    >>> path = [(1, 2), (2, 3), (3, 4), (4, 5)]
    >>> study = weakspot.compare(path, ["degree", "betweenness"], target_size=2)
    >>> [row["removals"]["mean"] for row in study.results]
    [2.0, 1.0]
    """
    check_executor(executor)
    check_keywords(keywords.CompareKeywords, options)
    chosen = Methods([] if methods is None else methods)
    if methods is not None and not chosen.entries:
        raise InvalidInputError("there are no methods to compare")
    if chosen.scorers and options.get("remove") == "edges":
        raise InvalidInputError("scores of your own rank nodes, so they cannot be compared on removing edges")
    baseline = chosen.entry(given) if (given := options.pop("relative_to", None)) else None
    request = Request("compare", options)
    for name, source in _several(networks):
        graph = request.add(source, name)
        is_spent = isinstance(source, str | os.PathLike) or hasattr(source, "__next__")
        chosen.networks.append((next(reversed(request.graphs)), graph, graph if is_spent else source))
    names = [name for name, _ in chosen.entries]
    shown = request.command_line(methods=names or None, relative_to=baseline[0] if baseline else None)
    call = _native.compare(request.networks, chosen.entries, baseline, executor is not None, request.keywords(), shown)

    def serve(wanted: _native.Batches | _native.RankingRequest) -> None:
        if isinstance(wanted, _native.Batches):
            distribute(wanted, executor, lambda: report_progress(call, request.progress))
        else:
            chosen.rank(wanted)

    return request.run(call, Comparison, serve)


@documented(keywords.TrainKeywords, method="The method to train for: gdm or gdm2 [default: gdm]")
def train(
    method: str | None = None, *, executor: Executor | Any = None, **options: Unpack[keywords.TrainKeywords]
) -> Training:
    """Trains models to dismantle with, and keeps the best. Without `output`, they are only returned.

    `graphs` and `validate` also take lists of networks, and `like` takes a `Model`. With an `executor` from
    `concurrent.futures`, or a Dask client, each model of the grid is a task there. The result is the same.

    >>> len(weakspot.train(architectures=["5/10"], synthetic=4, epochs=1).models)
    1
    """
    check_executor(executor)
    check_keywords(keywords.TrainKeywords, options)
    request = Request("train", {"method": method, **options, "output": options.get("output") or None})
    graphs, validate, quiet = options.get("graphs"), options.get("validate"), options.get("quiet")
    if graphs is not None and not _is_path(graphs):
        request.options["graphs"] = _in_memory(graphs, "graphs", quiet)
    if validate is not None:
        paths = validate if isinstance(validate, list | tuple) else [validate]
        are_paths = all(map(_is_path, paths))
        request.options["validate"] = (paths or None) if are_paths else _in_memory(validate, "validate", quiet)
    call = _native.train(executor is not None, request.keywords())

    def training(end: tuple[_native.Output, list[bytes]]) -> Training:
        output, files = end
        ratios = [model["ratio"] for model in json.loads(output.json)["models"]]
        return Training(output, models=list(map(Model._of_file, files)), ratios=ratios)

    def serve(batches: _native.Batches) -> None:
        distribute(batches, executor, lambda: report_progress(call, request.progress))

    return request.run(call, training, serve)


def _is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _in_memory(networks: Any, keyword: str, quiet: bool | None) -> list[tuple[str, _native.Network]]:
    """Each of the `networks`, with the name that an error calls it by."""
    graphs = (source if isinstance(source, Graph) else Graph(source, quiet=quiet) for _, source in _several(networks))
    return [(f"{keyword}[{number}]", graph._network) for number, graph in enumerate(graphs)]


def _several(networks: Any) -> list[tuple[str | None, Any]]:
    """Each network with its name, if it has been given one."""
    if isinstance(networks, str | os.PathLike | Graph) or library_of(networks) & LIBRARIES:
        return [(None, networks)]
    named: list[tuple[str | None, Any]]
    if isinstance(networks, Mapping):
        named = [(str(name), source) for name, source in networks.items()]
    else:
        named = [(None, source) for source in networks]
        if is_records([source for _, source in named]) or (named and all(_is_edge(source) for _, source in named)):
            return [(None, networks if isinstance(networks, Collection) else [source for _, source in named])]
    if not named:
        raise InvalidInputError("there are no networks")
    return named


def _is_edge(value: Any) -> bool:
    """A list of two pairs is a network, and any other two things are the ends of an edge."""
    is_network = isinstance(value, list) and any(isinstance(item, tuple | list) for item in value)
    return isinstance(value, tuple | list) and len(value) == 2 and not is_network
