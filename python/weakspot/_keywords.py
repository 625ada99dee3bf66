"""The keywords of each function, with their types and help. A test keeps them in step with the command's flags."""

import os
from collections.abc import Callable, Hashable, Iterable
from typing import Annotated, Any, Literal, TypedDict

from ._model import Model

File = str | os.PathLike[str]
Models = File | Model | Iterable[File | Model]
Numbers = int | Iterable[int]


class _General(TypedDict, total=False):
    threads: Annotated[int | None, "Threads to use; the result does not depend on it [default: every core]"]
    quiet: Annotated[bool | None, "Give no Note warnings"]


class _Observed(_General, total=False):
    progress: Annotated[Callable[[str, int, int], object] | None, "Hears the stage, the units done and their total"]


class _Reading(TypedDict, total=False):
    format: Annotated[str | None, "The file's format"]
    source_column: Annotated[Hashable | None, "The column of first ends: its name, or in a file its number from 1"]
    target_column: Annotated[Hashable | None, "The column of second ends"]
    header: Annotated[bool | None, "Whether the first row names the columns"]
    separator: Annotated[str | None, "What stands between fields: one character, tab or space"]
    comments: Annotated[str | None, "The characters that start a comment line, or none [default: #%]"]
    encoding: Annotated[str | None, "The character encoding, such as windows-1250 or shift_jis"]
    sheet: Annotated[str | int | None, "The sheet of a workbook: its name, or its number from 1"]
    two_mode: Annotated[bool, "The two ends are different kinds of node, even where their labels are the same"]
    node_table: Annotated[Any, "A table with a row for each node, giving names, coordinates or costs"]
    node_label: Annotated[str | None, "Call the nodes by this attribute, or by the file's own ids with id"]


#: The keywords that say how to read a file.
READING = frozenset(_Reading.__annotations__)


class GraphKeywords(_Reading, _General, total=False):
    pass


class _OnNetwork(_Reading, _Observed, total=False):
    pass


class _Measure(TypedDict, total=False):
    measure: Annotated[
        Literal["lcc", "pairs", "served"] | None,
        "What is brought down: the largest component, the pairs of nodes that a path joins, or the demand that can be "
        "met [default: served if there is a supply, or else lcc]",
    ]


class _Target(_Measure, total=False):
    target: Annotated[
        float | str | None,
        'Stop at this share of the nodes, of all pairs or of the demand served, such as 0.1 or "10%" [default: 0.1]',
    ]
    target_size: Annotated[
        int | None, "Stop at this many nodes in the largest component, this many pairs, or this much served"
    ]


class _Replay(_Target, total=False):
    replay: Annotated[
        Literal["lcc", "plain"],
        "lcc removes the best-ranked node of the largest component; plain follows the ranking as it is [default: lcc]",
    ]
    reinsert: Annotated[bool, "Give back removals that prove unnecessary"]


class _Search(TypedDict, total=False):
    effort: Annotated[
        Literal["fast", "normal", "thorough"] | None, "How much work the optimiser does [default: normal]"
    ]
    seed: Annotated[int, "Fixes every random choice [default: 0]"]


class _Run(_Replay, _Search, total=False):
    objective: Annotated[
        Literal["auc", "removals"], "What to minimise: the area under the curve, or the removals [default: auc]"
    ]
    time_limit: Annotated[float | None, "Run auto for this many seconds instead of at a fixed effort"]
    model: Annotated[Models | None, "Run gdm, coregdm or gdm2 with this model, or with the best of these"]
    samples: Annotated[int | None, "Estimate betweenness from this many sources [default: all, exactly]"]
    batch: Annotated[int | None, "Removals between recomputations of adaptive-betweenness [default: 1]"]
    damping: Annotated[float | None, "Damping of pagerank and adaptive-pagerank [default: 0.85]"]
    radius: Annotated[int | None, "Radius of ci [default: 2]"]
    gnd_cost: Annotated[Literal["unit", "degree"] | None, "The cost that gnd and egnd minimise [default: unit]"]
    runs: Annotated[int | None, "Runs of egnd [default: 300,000 over the edges, from 8 to 1,000]"]
    draws: Annotated[int | None, "Nodes that ei and ei2 draw at each step [default: 1000]"]
    hub_degree: Annotated[int | None, "Effective degree above which ei and ei2 count a hub [default: 6]"]
    horizon: Annotated[int | None, "Rounds of leaf peeling that min-sum allows [default: 20]"]
    reinforcement: Annotated[
        float | None, "How fast the beliefs of min-sum harden [default: 0.001, rising above 500,000 edges]"
    ]
    pagerank_error: Annotated[
        float | None, "Relative error that adaptive-pagerank allows [default: the edges over 10 million, up to 0.02]"
    ]
    reweighting: Annotated[float | None, "How strongly bpd favours few removals [default: 12]"]
    decimation: Annotated[float | None, "Share of the 2-core that bpd removes in each round [default: 0.01]"]
    sigma: Annotated[float | None, "Competition in domirank, as a share of its limit [default: the best of a search]"]


class _Assets(TypedDict, total=False):
    weight: Annotated[Any, "What each node counts for in a component's size, such as people or load"]
    protect: Annotated[Any, "What cannot fail"]
    supply: Annotated[Any, "The most that each node can give, for the measure served [default: the file's own]"]
    demand: Annotated[Any, "What each node needs, for the measure served [default: the file's own]"]
    capacity: Annotated[
        Any, "The most that each link carries, or none [default: a power or water file's own, or else none]"
    ]


class _Values(_Assets, total=False):
    cost: Annotated[Any, "What each removal costs, or degree; the curve then runs over the cost spent"]


class _Stakes(_Values, total=False):
    budget: Annotated[float | None, "Do the most damage that this cost, or this many removals, can buy"]
    remove: Annotated[Literal["nodes", "edges"], "What fails [default: nodes]"]


class _Output(TypedDict, total=False):
    output: Annotated[File | None, "Also save everything, in the format that the name gives, or else as CSV"]


class _Files(_Output, total=False):
    report: Annotated[File | None, "Also save a report: one HTML file that works offline"]
    plot: Annotated[File | None, "Also save the charts, as .svg or .png"]


class _Method(_OnNetwork, _Run, _Stakes, total=False):
    start: Annotated[Any, "An order for auto to improve; the result is never worse"]


class DismantleKeywords(_Method, _Files, total=False):
    prove: Annotated[bool, "Also prove a lower bound: how much better any attack could be"]
    certificate: Annotated[File | None, "Also save the proof, for verify to check; it implies prove"]


class VerifyKeywords(_Reading, _General, _Values, total=False):
    budget: Annotated[float | None, "The cost, or the number of removals, that the claim must cover"]
    remove: Annotated[Literal["nodes", "edges"] | None, "What fails"]


class EvaluateKeywords(_OnNetwork, _Replay, _Stakes, _Files, total=False):
    cascade: Annotated[
        float | str | None,
        "Follow each removal with a cascade of overloads: a node falls when its betweenness rises by more than this "
        'share, such as 0.2 or "20%"',
    ]


class PercolateKeywords(_OnNetwork, _Measure, _Assets, _Files, total=False):
    probability: Annotated[Any, "The chance that each node or edge fails; gives the loss, and who is cut off"]
    runs: Annotated[int | None, "The number of independent runs [default: 1000]"]
    seed: Annotated[int, "Fixes every random choice [default: 0]"]
    remove: Annotated[Literal["nodes", "edges"], "What fails [default: nodes]"]


class RankKeywords(_Method, _Output, total=False):
    top: Annotated[int, "How many rows the summary shows [default: 10]"]


class HardenKeywords(_OnNetwork, _Target, _Search, _Values, _Files, total=False):
    nodes: Annotated[int | None, "Choose up to this many nodes to protect"]
    edges: Annotated[int | None, "Choose up to this many links to add"]
    protect_edges: Annotated[int | None, "Choose up to this many links of a supply network to protect"]
    remove: Annotated[Literal["nodes", "edges"], "What fails; edges can only if the measure is served [default: nodes]"]
    candidates: Annotated[Any, "The only links that can be built, perhaps with costs"]
    budget: Annotated[float | None, "The most that the new links may cost together"]
    prove: Annotated[bool, "Also prove what any attack must take, with the plan and without it"]


class CompareKeywords(_OnNetwork, _Run, _Stakes, _Files, total=False):
    relative_to: Annotated[str | Callable[[Any], Any] | None, "Show each figure over that of this method"]
    repeats: Annotated[int, "Runs of each random method, with seeds counting up from seed [default: 1]"]
    rewirings: Annotated[int, "Also run on this many degree-preserving rewirings of each network [default: 0]"]
    robustness: Annotated[bool, "Also measure Schneider's R, by a second run that removes every node"]
    timeout: Annotated[float | None, "Give up on a run after this many seconds"]
    jobs: Annotated[int | None, "Runs at once; 1 gives each run every thread [default: one a thread]"]
    metric: Annotated[str | None, "In a table, show only this, with a column for each method"]
    journal: Annotated[
        File | None, "Keep each finished run here, and reuse those already in it [default: beside output, until done]"
    ]


class MonitorKeywords(_OnNetwork, _Measure, _Search, _Values, total=False):
    collapse: Annotated[float | str, "Collapse is at this share of the measure's whole [default: 0.5]"]
    remove: Annotated[Literal["nodes", "edges"], "What fails; edges can only if the measure is served [default: nodes]"]
    omega_threshold: Annotated[float, "Alert when Omega reaches this [default: 0.5]"]
    omega_method: Annotated[
        Literal["gdm", "gdm2"] | None,
        "The built-in model behind Omega; gdm2 misses fewer collapses, and gives more false alarms [default: gdm]",
    ]
    margin_threshold: Annotated[
        int | None, "Alert when this many further failures would do [default: half the intact network's margin]"
    ]
    budget: Annotated[float | None, "Alert when further failures of this cost would do"]
    no_margin: Annotated[bool, "Give Omega alone, for very long sequences"]
    prove: Annotated[bool, "Also prove at each step how many further failures are safe, whichever they are"]
    model: Annotated[Models | None, "Take Omega from this model, or from the best of these"]


class TrainKeywords(_Observed, total=False):
    output: Annotated[File | None, "Folder for the models kept, as gdm-1.safetensors or gdm2-1.safetensors and so on"]
    candidates: Annotated[File | None, "Folder for every model tried [default: candidates, inside the output folder]"]
    graphs: Annotated[Any, "Train on these graphs, for gdm of up to 64 nodes each [default: synthetic graphs]"]
    synthetic: Annotated[int, "Number of synthetic training graphs [default: 200, or 3000 for gdm2]"]
    mix: Annotated[str | Iterable[str], "Kinds of synthetic training set for gdm: sparse or dense [default: sparse]"]
    validate: Annotated[Any, "Compare the models on these networks, or folders of them [default: synthetic graphs]"]
    objective: Annotated[Literal["auc", "removals"], "What to select by [default: auc]"]
    keep: Annotated[int | None, "Number of models to keep: those that do best together [default: 1, or all of like]"]
    like: Annotated[Models | None, "Instead of a grid, train these models again from the recipes that they record"]
    seed: Annotated[int, "Fixes the synthetic graphs, the sample of the grid and the models' own seeds [default: 0]"]
    architectures: Annotated[
        str | Iterable[str], "Train just these, such as 40-30/100-100 [default for gdm2: 32:16-16-16-16/32]"
    ]
    sample: Annotated[int, "Number of architectures to draw from the grid [default: 8]"]
    depths: Annotated[Numbers, "Numbers of attention layers [default: 1,2,3,4]"]
    channels: Annotated[Numbers, "Channels of each head [default: 5,10,20,30,40,50]"]
    heads: Annotated[Numbers, "Numbers of heads [default: 1,5,10,15,20,30]"]
    regressor_depths: Annotated[Numbers, "Numbers of hidden layers in the regressor [default: 1,2,3,4]"]
    regressor_widths: Annotated[Numbers, "Widths of those layers [default: 20,30,40,50,100]"]
    max_width: Annotated[int, "Skip layers of more channels times heads than this [default: 100]"]
    features: Annotated[
        str | Iterable[str],
        "The models' inputs [default: degree,chi-degree,clustering,coreness, or those of the built-in gdm2]",
    ]
    epochs: Annotated[int | None, "Passes over the training graphs [default: 50, or 12 for gdm2]"]
    learning_rate: Annotated[float | Iterable[float], "Adam's step sizes, each of which is tried [default: 0.003]"]
    weight_decay: Annotated[float | Iterable[float], "Weight decays, likewise [default: 0.00001, or 0.02 for gdm2]"]
    dropout: Annotated[float | None, "Probability of dropping an attention weight [default: 0.3]"]
