"""The keywords of each function, for type checkers and editors. A test keeps them in step with the command's flags."""

import os
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, TypedDict

from ._model import Model

File = str | os.PathLike[str]
Models = File | Model | Iterable[File | Model]


class _General(TypedDict, total=False):
    threads: int | None
    quiet: bool | None


class _Observed(_General, total=False):
    progress: Callable[[str, int, int], object] | None


class GraphKeywords(_General, total=False):
    format: str | None
    source_column: Hashable | None
    target_column: Hashable | None
    header: bool | None
    separator: str | None
    comments: str | None
    encoding: str | None
    sheet: str | int | None
    two_mode: bool
    node_table: File | None
    node_label: str | None


class _OnNetwork(GraphKeywords, _Observed, total=False):
    pass


class _Target(TypedDict, total=False):
    target: float | None
    target_size: int | None


class _Replay(_Target, total=False):
    replay: Literal["lcc", "plain"]
    reinsert: bool


class _Search(TypedDict, total=False):
    effort: Literal["fast", "normal", "thorough"] | None
    seed: int


class _Run(_Replay, _Search, total=False):
    objective: Literal["auc", "removals"]
    time_limit: float | None
    model: Models | None
    samples: int | None
    batch: int | None
    damping: float | None
    radius: int | None
    gnd_cost: Literal["unit", "degree"] | None
    runs: int | None
    draws: int | None
    hub_degree: int | None
    horizon: int | None
    reinforcement: float | None


class _Values(TypedDict, total=False):
    cost: Any
    weight: Any
    protect: Any
    budget: float | None


class _Stakes(_Values, total=False):
    remove: Literal["nodes", "edges"]


class _Files(TypedDict, total=False):
    output: File | None
    report: File | None
    plot: File | None


class DismantleKeywords(_OnNetwork, _Run, _Stakes, _Files, total=False):
    start: Any


class EvaluateKeywords(_OnNetwork, _Replay, _Stakes, _Files, total=False):
    pass


class RankKeywords(_OnNetwork, _Run, total=False):
    start: Any
    top: int
    output: File | None


class HardenKeywords(_OnNetwork, _Target, _Search, _Values, _Files, total=False):
    nodes: int | None
    edges: int | None
    candidates: Any


class CompareKeywords(_OnNetwork, _Run, _Stakes, _Files, total=False):
    relative_to: str | Callable[[Any], Any] | None
    repeats: int
    rewirings: int
    robustness: bool
    timeout: float | None
    jobs: int | None
    metric: str | None
    journal: File | None


class MonitorKeywords(_OnNetwork, _Search, _Values, total=False):
    collapse: float
    omega_threshold: float
    omega_method: Literal["gdm", "gdm2"] | None
    margin_threshold: int | None
    no_margin: bool
    model: Models | None


class TrainKeywords(_Observed, total=False):
    output: File | None
    candidates: File | None
    graphs: Any
    synthetic: int
    mix: str | Iterable[str]
    validate: Any
    objective: Literal["auc", "removals"]
    keep: int | None
    like: Models | None
    seed: int
    architectures: str | Iterable[str]
    sample: int
    depths: int | Iterable[int]
    channels: int | Iterable[int]
    heads: int | Iterable[int]
    regressor_depths: int | Iterable[int]
    regressor_widths: int | Iterable[int]
    max_width: int
    features: str | Iterable[str]
    epochs: int | None
    learning_rate: float | Iterable[float]
    weight_decay: float | Iterable[float]
    dropout: float | None
