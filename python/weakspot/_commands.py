"""One function for each command."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from ._errors import InvalidInputError
from ._flags import documented
from ._graph import Graph
from ._model import Model
from ._request import Request
from ._results import Comparison, Dismantling, Hardening, Ranking, Result, Training
from ._rivals import Rivals
from ._sources import LIBRARIES, library_of
from ._waiting import report
from ._workers import check_executor, distribute

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack

    from . import _keywords as keywords

Kind = TypeVar("Kind", bound=Result)


def _on_network(command: str, kind: type[Kind], network: Any, options: Mapping[str, Any]) -> Kind:
    request = Request(command, options)
    graph = request.add(network)
    result: Kind = request.run(lambda answer: kind(answer, graph))
    return result


@documented("dismantle")
def dismantle(network: Any, method: str | None = None, **options: Unpack[keywords.DismantleKeywords]) -> Dismantling:
    """Finds the nodes whose removal breaks `network` fastest. `Graph` lists what a network can be.

    `cost` and `weight` also take a mapping from nodes to numbers, `protect` and `start` a list of nodes, and `model` a
    `Model`. `progress` is a function of the stage, the units done and their total. Ctrl-C raises `KeyboardInterrupt`:
    under `auto`, one that is an `Interrupted` with the best result so far.
    """
    return _on_network("dismantle", Dismantling, network, {"method": method, **options})


@documented("evaluate")
def evaluate(network: Any, order: Any, **options: Unpack[keywords.EvaluateKeywords]) -> Dismantling:
    """Scores an `order` of your own: nodes from the first removed to the last, an earlier result, or a file."""
    return _on_network("evaluate", Dismantling, network, {"order": order, **options})


@documented("rank")
def rank(network: Any, method: str | None = None, **options: Unpack[keywords.RankKeywords]) -> Ranking:
    """Gives every node of `network` a score. The highest is the first to remove."""
    return _on_network("rank", Ranking, network, {"method": method, **options})


@documented("harden")
def harden(network: Any, **options: Unpack[keywords.HardenKeywords]) -> Hardening:
    """Chooses the `nodes` to protect, or the `edges` to add, that make `network` hardest to break.

    `candidates` also takes pairs of nodes, triples with a cost, or a mapping from pairs to costs.
    """
    return _on_network("harden", Hardening, network, options)


@documented("compare")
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
    """
    check_executor(executor)
    rivals = Rivals([] if methods is None else methods)
    if methods is not None and not rivals.methods:
        raise InvalidInputError("there are no methods to compare")
    if rivals.scorers and options.get("remove") == "edges":
        raise InvalidInputError("scores of your own rank nodes, so they cannot be compared on removing edges")
    baseline = rivals.named(options.get("relative_to")) if options.get("relative_to") else None
    request = Request("compare", {**options, "methods": rivals.methods or None, "relative_to": baseline})
    for name, source in _several(networks):
        graph = request.add(source, name)
        is_spent = isinstance(source, str | os.PathLike) or hasattr(source, "__next__")
        rivals.networks[next(reversed(request.graphs))] = (graph, graph if is_spent else source)
    serve = _server(request, executor, rivals.answer)
    result: Comparison = request.run(Comparison, serve, executor is not None)
    return result


@documented("train")
def train(
    method: str | None = None, *, executor: Executor | Any = None, **options: Unpack[keywords.TrainKeywords]
) -> Training:
    """Trains models to dismantle with, and keeps the best. Without `output`, they are only returned.

    `graphs` and `validate` also take lists of networks, and `like` takes a `Model`. With an `executor` from
    `concurrent.futures`, or a Dask client, each model of the grid is a task there. The result is the same.
    """
    check_executor(executor)
    request = Request("train", {"method": method, **options})

    def training(answer: _native.Answer) -> Training:
        kept = json.loads(answer.json)["models"]
        return Training(
            answer,
            reword=request.unscratched,
            models=[Model(model["file"]) for model in kept],
            ratios=[model["ratio"] for model in kept],
        )

    with request.running():
        request.options["output"] = options.get("output") or request.scratch("models")
        for keyword in ("graphs", "validate"):
            if (given := request.options.get(keyword)) is not None and not _are_paths(given, keyword == "validate"):
                request.options[keyword] = folder = request.scratch(keyword)
                folder.mkdir()
                for number, (_, source) in enumerate(_several(given)):
                    graph = source if isinstance(source, Graph) else Graph(source, quiet=options.get("quiet"))
                    graph._network.save(folder / f"{number:06}.mtx")
        result: Training = request.run(training, _server(request, executor, None), executor is not None)
        return result


def _are_paths(value: Any, may_be_several: bool) -> bool:
    paths = value if may_be_several and isinstance(value, list | tuple) else [value]
    return all(isinstance(path, str | os.PathLike) for path in paths)


def _several(networks: Any) -> list[tuple[str | None, Any]]:
    """Each network with its name, if it has been given one."""
    if isinstance(networks, str | os.PathLike | Graph) or library_of(networks) & LIBRARIES:
        return [(None, networks)]
    named: list[tuple[str | None, Any]]
    if isinstance(networks, Mapping):
        named = [(str(name), source) for name, source in networks.items()]
    else:
        named = [(None, source) for source in networks]
        if named and all(_is_edge(source) for _, source in named):
            return [(None, networks if isinstance(networks, Collection) else [source for _, source in named])]
    if not named:
        raise InvalidInputError("there are no networks")
    return named


def _is_edge(value: Any) -> bool:
    """A list of two pairs is a network, and any other two things are the ends of an edge."""
    is_network = isinstance(value, list) and any(isinstance(item, tuple | list) for item in value)
    return isinstance(value, tuple | list) and len(value) == 2 and not is_network


def _server(
    request: Request, executor: Any, answer: Callable[[_native.Question], None] | None
) -> Callable[[_native.Call, Any], None]:
    def serve(call: _native.Call, wanted: Any) -> None:
        if isinstance(wanted, _native.Batch):
            distribute(wanted, executor, lambda: report(call, request.progress))
        elif answer:
            answer(wanted)

    return serve
