"""What the commands return: their JSON, with the user's own nodes in place of labels."""

from __future__ import annotations

import html
import json
import os
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import PICKLE_VERSION, check_version
from ._optional import optional
from ._plots import draw

if TYPE_CHECKING:
    from ._graph import Graph
    from ._model import Model

_ONLY_WITH = {
    **dict.fromkeys(["bounded", "lower_bound", "optimal", "proof_before", "proof_after"], "prove=True"),
    **dict.fromkeys(["lost", "unit", "affected"], 'measure="served"'),
    **dict.fromkeys(["cascade", "fallen", "fallen_step", "fallen_round", "fallen_load", "fallen_capacity"], "cascade="),
}


def _labels_in(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from _labels_in(item)


def as_nodes(labels: list[Any], node: Callable[[str], Any]) -> list[Any]:
    """A list of labels, or of pairs of them, as nodes or tuples of nodes."""
    return [node(item) if isinstance(item, str) else tuple(map(node, item)) for item in labels]


def _cheapest(fields: dict[str, Any]) -> list[dict[str, Any]]:
    """The cheapest attacks that proofs have added to a result's fields."""
    proofs = [fields, fields.get("proof_before", {}), fields.get("proof_after", {})]
    return [proof[name] for proof in proofs for name in ("halving", "to_target") if name in proof]


def _state_of(output: _native.Output, nodes: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    """What a result is pickled as. `nodes` has the user's node for each label in it."""
    texts = {name: getattr(output, name) for name in ("json", "summary", "charts", "figure")}
    return {"version": PICKLE_VERSION, "nodes": nodes, "more": more, **texts}


class Result:
    """Each field of the command's JSON is an attribute. Printing it gives the command's summary."""

    _NODE_FIELDS: ClassVar[tuple[str, ...]] = ()
    _ARRAY_FIELDS: ClassVar[tuple[str, ...]] = ()

    def __init__(self, output: _native.Output, graph: Graph | None = None, **more: Any) -> None:
        fields = json.loads(output.json)
        lists = [fields.get(name) for name in self._NODE_FIELDS] + [found["removals"] for found in _cheapest(fields)]
        labels = _labels_in(lists)
        nodes = {label: graph._node(label) for label in labels} if graph else {}
        self._set_fields(_state_of(output, nodes, more), fields)

    def _set_fields(self, state: dict[str, Any], fields: dict[str, Any]) -> None:
        for name in fields.keys() & set(self._NODE_FIELDS):
            fields[name] = as_nodes(fields[name], state["nodes"].__getitem__)
        for found in _cheapest(fields):
            found["removals"] = as_nodes(found["removals"], state["nodes"].__getitem__)
        for name in fields.keys() & set(self._ARRAY_FIELDS):
            fields[name] = np.array(fields[name], np.int64 if name in ("lcc", "slcc") else np.float64)
        vars(self).update(fields | state["more"])
        self._state = state

    def _listed(self) -> list[Any]:
        """What it stands for as an order, a start or a list of nodes to protect."""
        for name in self._NODE_FIELDS:
            if items := vars(self).get(name):
                return list(items)
        if not self._NODE_FIELDS:
            raise TypeError(f"a {type(self).__name__} lists no nodes")
        return []

    def _ids(self) -> dict[str, Any]:
        """The column of ids that the links of a supply network have."""
        fields = vars(self)
        return {"link": fields["links"]} if "links" in fields and fields["measure"] == "served" else {}

    def to_dict(self) -> dict[str, Any]:
        """Exactly what the command prints with `--json`, in which nodes are strings."""
        fields: dict[str, Any] = json.loads(self._state["json"])
        return fields

    if not TYPE_CHECKING:  # A type checker would take every misspelt name for a field.

        def __getattr__(self, name: str) -> Any:
            """Names the keyword that a missing field needs."""
            message = f"{type(self).__name__!r} object has no attribute {name!r}"
            if name in _ONLY_WITH and name in type(self).__annotations__:
                message += f": it exists only with {_ONLY_WITH[name]}"
            raise AttributeError(message, name=name, obj=self)

    def __getstate__(self) -> dict[str, Any]:
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._set_fields(state, json.loads(state["json"]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and all(self._state[key] == other._state[key] for key in ("json", "nodes"))

    def __hash__(self) -> int:
        return hash(self._state["json"])

    def __repr__(self) -> str:
        return str(self._state["summary"]).rstrip()

    def _repr_html_(self) -> str:
        figure = f'<div style="overflow-x: auto">{self._state["figure"]}</div>' if self._state["figure"] else ""
        return f"<div><pre>{html.escape(repr(self))}</pre>{figure}</div>"


def listed(value: Any, *, by_id: bool = False) -> Any:
    """The nodes or links of an earlier result, or else `value` itself. Links may be wanted by their ids."""
    if not isinstance(value, Result):
        return value
    fields = vars(value)
    return list(fields["links"]) if by_id and "links" in fields and fields["measure"] == "served" else value._listed()


class Charted(Result):
    """A result with charts."""

    def plot(self, path: str | os.PathLike[str] | None = None, *, ax: Any = None) -> Any:
        """Draws the charts with Matplotlib, and returns their axes: one, or a list. Given `ax`, it draws on that.

        With a `path` ending in .svg or .png, it saves the command's own picture instead, and needs no Matplotlib.
        """
        if path is None or hasattr(path, "plot"):
            return draw(json.loads(self._state["charts"]), ax if path is None else path)
        return _native.save_figure(path, self._state["figure"])


def _frame(columns: Any) -> Any:
    return optional("pandas").DataFrame(columns)


def _named(items: list[Any], are_links: bool) -> dict[str, Any]:
    if are_links:
        return {"source": [link[0] for link in items], "target": [link[1] for link in items]}
    return {"node": items}


class Dismantling(Charted):
    """The result of `dismantle` or `evaluate`."""

    #: The nodes in the order removed; with `remove="edges"`, pairs of them.
    removals: list[Any]
    #: The sizes of the largest and of the second-largest component after each removal.
    lcc: NDArray[np.int64]
    slcc: NDArray[np.int64]
    #: What was measured, its value in the intact network, and its value after each removal.
    measure: str
    initial_value: float
    values: NDArray[np.float64]
    #: The area under the curve of that measure. Lower means a faster breakdown.
    auc: float
    #: With a budget, the area over the whole span of the budget, by which runs can be compared.
    budget_auc: float
    nodes: int
    edges: int
    method: str
    model: str | None
    objective: str
    replay: str
    reinsert: bool
    seed: int
    parameters: dict[str, Any]
    target_size: int
    reached_target: bool
    interrupted: bool
    search: dict[str, Any] | None
    initial_lcc: int
    initial_slcc: int
    slcc_peak: dict[str, int] | None
    notes: list[str]
    #: These exist only with stakes.
    cost: float
    spent: NDArray[np.float64]
    lcc_weight: NDArray[np.float64]
    slcc_weight: NDArray[np.float64]
    #: If edges fail and their links have ids, the id of each removal.
    links: list[str]
    #: These exist only if the demand served is measured: what the removals lose, in the file's `unit` if it has one,
    #: and the nodes on which that loss falls.
    lost: float
    unit: str | None
    affected: list[Any]
    #: These exist only with `prove=True`. No attack has less than `lower_bound` of what is `bounded`: "removals",
    #: "cost", "auc", or under a budget the "value" that is left. The result is `optimal` if it meets the bound.
    bounded: str
    lower_bound: float
    optimal: bool
    #: With a bound on the AUC, the cheapest halving found: its `removals` and `cost`, and those three of its own.
    halving: dict[str, Any]
    #: These exist only with `cascade`: its tolerance, the nodes that overload felled, and for each of those the removal
    #: that began its cascade, its round there, its load then and its capacity.
    cascade: float
    fallen: list[Any]
    fallen_step: list[int]
    fallen_round: list[int]
    fallen_load: list[float]
    fallen_capacity: list[float]

    _NODE_FIELDS = ("removals", "affected", "fallen")
    _COLUMNS = ("lcc", "slcc", "spent", "lcc_weight", "slcc_weight")
    _ARRAY_FIELDS = (*_COLUMNS, "values")

    def to_pandas(self) -> Any:
        """A frame with a row for each removal."""
        fields = vars(self)
        curves = {name: fields[name] for name in self._COLUMNS if name in fields}
        if fields.get("measure", "lcc") != "lcc":
            curves[self.measure] = self.values
        if "fallen" in fields:
            curves["fallen"] = [[] for _ in self.removals]
            for node, step in zip(self.fallen, self.fallen_step, strict=True):
                curves["fallen"][step - 1].append(node)
        steps = {"step": np.arange(1, len(self.removals) + 1)}
        return _frame(steps | _named(self.removals, fields.get("remove") == "edges") | self._ids() | curves)


class Ranking(Result):
    """The result of `rank`."""

    #: Every node, the first to remove first; with `remove="edges"`, every edge as a pair of nodes.
    ranking: list[Any]
    #: If edges fail and their links have ids, the id of each.
    links: list[str]
    #: The score of each of those. For the demand served, `auto` scores each by what its failure alone loses.
    scores: NDArray[np.float64]
    nodes: int
    edges: int
    method: str
    model: str | None
    measure: str
    seed: int
    interrupted: bool
    notes: list[str]

    _NODE_FIELDS = ("ranking",)
    _ARRAY_FIELDS = ("scores",)

    def __init__(self, output: _native.Output | _native.Ranked, graph: Graph) -> None:
        if isinstance(output, _native.Output):
            super().__init__(output, graph)
            return
        self._ranked, self._nodes = output, graph._node_array[np.frombuffer(output.order(), np.uint32)]
        lists = {"ranking": self._nodes.tolist(), "scores": np.frombuffer(output.scores(), np.float64).copy()}
        vars(self).update(json.loads(output.other_fields) | lists)

    @cached_property
    def _state(self) -> dict[str, Any]:  # type: ignore[override]
        """Made only when it is needed, since its texts take far longer than a simple ranking does."""
        output = self._ranked.output()
        return _state_of(output, dict(zip(json.loads(output.json)["ranking"], self._nodes, strict=True)), {})

    def items(self) -> Iterator[tuple[Any, float]]:
        """Each node with its score, so that `dict(ranking.items())` looks scores up."""
        return zip(self.ranking, self.scores.tolist(), strict=True)

    def to_pandas(self) -> Any:
        """A frame with a row for each node, or for each edge."""
        # The JSON names an edge by a list, whereas one of the user's nodes may be a tuple too.
        are_links = any(isinstance(name, list) for name in self.to_dict()["ranking"][:1])
        ranks = {"rank": np.arange(1, len(self.ranking) + 1)}
        return _frame(ranks | _named(self.ranking, are_links) | self._ids() | {"score": self.scores})


class Hardening(Charted):
    """The result of `harden`."""

    #: With `nodes=`, the nodes to protect, the most useful first; with `protect_edges=`, pairs of nodes and any ids.
    protect: list[Any]
    links: list[str]
    #: With `edges=`, the links to add.
    add: list[tuple[Any, Any]]
    #: The AUC of the best attack found. Higher is safer.
    auc_before: float
    auc_after: float
    removals_before: int
    removals_after: int
    steps: list[dict[str, Any]]
    #: With `prove=True`, the `lower_bound`, `optimal` and `halving` of those attacks, as a `Dismantling` has them.
    #: `to_target` is like `halving`, for the target.
    proof_before: dict[str, Any]
    proof_after: dict[str, Any]
    measure: str
    nodes: int
    edges: int
    reached_target: bool
    interrupted: bool
    notes: list[str]

    _NODE_FIELDS = ("protect", "add")

    def to_pandas(self) -> Any:
        """A frame with a row for each step of the plan."""
        columns = {name: [row[name] for row in self.steps] for name in ("step", "spent", "auc", "gain")}
        are_links = any(isinstance(name, list) for name in self.to_dict().get("protect", [])) or "add" in vars(self)
        return _frame({"step": columns["step"]} | _named(self._listed(), are_links) | self._ids() | columns)


class Verification(Result):
    """The result of `verify`: what a valid certificate proves, and on which terms."""

    #: No attack has less than `lower_bound` of what is `bounded`, as in a `Dismantling`.
    measure: str
    bounded: str
    lower_bound: float
    #: The size or weight that the attack must reach, or else the most that it may cost.
    target: float | None
    budget: float | None
    area_rule: str | None
    remove: str
    #: The `min`, `max` and `total` of the amounts that the certificate assumes, or None if each is 1.
    costs: dict[str, float] | None
    weights: dict[str, float] | None
    protected: list[Any]
    #: Whether these terms were held against stakes that you gave.
    stakes_checked: bool
    nodes: int
    edges: int
    notes: list[str]

    _NODE_FIELDS = ("protected",)


class Comparison(Charted):
    """The result of `compare`."""

    methods: list[str]
    #: One for each network and method, with its statistics and its `runs`.
    results: list[dict[str, Any]]
    objective: str
    measure: str
    relative_to: str | None

    def to_pandas(self) -> Any:
        """A frame with a row for each network and method, and the columns of `--csv`."""
        measures = ["auc", "removals", "slcc_peak", "robustness", "seconds", "cost", "final_lcc"]
        measures += ["final_pairs", "final_served"]
        names = ["network", "method", "nodes", "edges", "replay", "reinsert", "rewired"]
        columns = {name: [row[name] for row in self.results] for name in names}
        columns["runs"] = [len(row["runs"]) for row in self.results]
        for measure in (name for name in measures if any(name in row for row in self.results)):
            for suffix, statistic in [("", "mean"), ("_sd", "sd"), ("_ratio", "ratio")]:
                values = [(row.get(measure) or {}).get(statistic) for row in self.results]
                columns[measure + suffix] = [np.nan if value is None else value for value in values]
        return _frame(columns | {"error": [row["error"] for row in self.results]})


class Training(Result):
    """The result of `train`."""

    #: The models kept, the best single one first.
    models: list[Model]
    #: For each, its result over the best model's, averaged over the validation graphs.
    ratios: list[float]
    #: The same when each graph gets the best of them.
    joint_ratio: float
    trained: int
    resumed: int


class Watched(Charted):
    """The result of `Monitor.summary`."""

    steps: int
    #: The steps at which each signal first warned, and at which the network collapsed.
    omega_step: int | None
    margin_step: int | None
    collapse_step: int | None
    first_response_time: int | None
    measure: str
    collapse_size: int
    margin: int | None
    #: With `prove=True`, the further failures that are proved safe at the end.
    safe: int | None
    alert: bool
    model: str
    notes: list[str]
