"""The keywords: in step with the command's flags, and in every form that Python users write."""

import re
import subprocess
import tempfile
from decimal import Decimal
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import weakspot
from weakspot import InvalidInputError, _command_line, _keywords

RING = nx.cycle_graph(30)
QUICK = {"architectures": "2/2", "epochs": 1, "synthetic": 4, "validate": [RING]}

#: Each command's function, and a call of it that takes more keywords.
CALLS = {
    "dismantle": (weakspot.dismantle, [RING, "degree"], {}),
    "evaluate": (weakspot.evaluate, [RING, list(RING)], {}),
    "rank": (weakspot.rank, [RING, "degree"], {}),
    "percolate": (weakspot.percolate, [RING], {}),
    "harden": (weakspot.harden, [nx.star_graph(5)], {"nodes": 1}),
    "compare": (weakspot.compare, [RING, "degree"], {}),
    "train": (weakspot.train, [], QUICK),
    "warn": (weakspot.Monitor, [RING], {}),
    "info": (weakspot.Graph, [Path(__file__).parents[2] / "examples" / "ieee-118.txt"], {}),
}

#: Flags that choose what is printed, or that are positional arguments.
NOT_KEYWORDS = {"help", "json", "csv", "latex", "summary", "no_header", "method", "methods", "order"}

#: Flags of `warn` that a method of `Monitor` stands for, or that apply only to a simulated attack.
NOT_FOR_MONITOR = (
    {"removed", "attack", "stop_on_alert", "output", "report", "plot"}
    | {"objective", "time_limit", "target", "target_size", "replay", "reinsert", "samples", "batch"}
    | {"damping", "radius", "gnd_cost", "runs", "draws", "hub_degree", "horizon", "reinforcement"}
    | {"pagerank_error", "reweighting", "decimation", "sigma"}
)


def declared(command):
    return getattr(_keywords, {"warn": "Monitor", "info": "Graph"}.get(command, command.title()) + "Keywords")


@pytest.mark.parametrize("command", [*CALLS, "verify"])
def test_the_keywords_are_the_commands_flags(command, binary):
    text = subprocess.check_output([binary, command, "--help"], text=True)
    found = re.findall(r"^  (?:-\w, |    )--([\w-]+)( <)?", text, re.MULTILINE)
    flags = {name.replace("-", "_"): not value for name, value in found}
    keywords = declared(command).__annotations__.keys() - {"progress"}
    assert keywords == flags.keys() - NOT_KEYWORDS - (NOT_FOR_MONITOR if command == "warn" else set())
    assert {name for name in keywords if flags[name]} == keywords & _command_line.SWITCHES
    function = CALLS[command][0] if command in CALLS else getattr(weakspot, command)
    assert all(f"\n    {name}: " in function.__doc__ for name in keywords)


@pytest.mark.parametrize("command", CALLS)
def test_every_keyword_is_read_and_takes_none(command):
    """The compiled code refuses any keyword that it has not read, even one that is None."""
    function, arguments, options = CALLS[command]
    found = function(*arguments, **dict.fromkeys(declared(command).__annotations__) | options)
    if command != "compare":
        assert repr(found) == repr(function(*arguments, **options))


@pytest.mark.parametrize(
    "options",
    [
        {"target": "10%"},
        {"target": np.float32(0.1)},
        {"target": Decimal("0.1"), "seed": "0"},
        {"target_size": 3.0, "seed": np.uint8(0), "threads": 1.0},
        {"target_size": np.float32(3), "reinsert": np.False_, "quiet": 1},
    ],
)
def test_numbers_come_in_many_forms(options):
    assert weakspot.dismantle(RING, "degree", **options) == weakspot.dismantle(RING, "degree")


def test_lists_come_in_many_forms():
    assert weakspot.compare(RING, ["degree, CI+r", "kcore"]).methods == ["degree", "ci+r", "kcore"]
    grid = {"channels": "2,3", "heads": 1, "regressor_depths": [1.0], "regressor_widths": np.array([2]), "sample": 9}
    assert weakspot.train(**QUICK | {"architectures": None}, depths=range(1, 2), **grid).trained == 2


@pytest.mark.parametrize(
    ("command", "options", "cause"),
    [
        ("dismantle", {"seed": -1}, "for seed: expected a whole number"),
        ("dismantle", {"radius": 1.5}, "for radius: expected a whole number"),
        ("dismantle", {"threads": 0}, "from 1 to 1024"),
        ("dismantle", {"budget": float("nan")}, "for budget"),
        ("dismantle", {"effort": "fast", "time_limit": 1}, "effort cannot be used with time_limit"),
        ("dismantle", {"target": 20}, "perhaps target 20% or target_size 20"),
        ("dismantle", {"cost": "price"}, '^cost: there is no attribute "price"'),
        ("dismantle", {"cost": dict.fromkeys(RING)}, '^cost: the cost of node "0" is "None"'),
        ("dismantle", {"weight": {0: 1}}, '^weight: node "1" has no weight'),
        ("dismantle", {"protect": [1, 1]}, '^protect: "1" is listed twice'),
        ("rank", {"remove": "edges", "protect": [(0, 2)]}, '^protect: the edge from "0" to "2" is not in the network'),
        ("harden", {"nodes": None}, "give nodes or edges"),
        ("harden", {"budget": 1}, "nodes cannot be used with budget"),
        ("compare", {"repeats": 0}, "from 1 to"),
        ("warn", {"no_margin": True, "margin_threshold": 1}, "margin_threshold cannot be used with no_margin"),
        ("warn", {"omega_method": "degree"}, "gdm or gdm2"),
        ("train", {"method": "degree"}, "method must be gdm or gdm2"),
        ("train", {"graphs": [RING]}, "graphs cannot be used with synthetic"),
        ("train", {"synthetic": None, "graphs": [nx.path_graph(70)]}, r"graphs\[0\]: exact labels need"),
        ("info", {"separator": "::"}, "one character"),
    ],
)
def test_a_bad_value_is_named(command, options, cause):
    function, arguments, usual = CALLS[command]
    with pytest.raises(InvalidInputError, match=cause):
        function(*arguments, **usual | options)


def test_notes_and_summaries_speak_of_keywords_and_leave_labels_alone():
    with pytest.warns(weakspot.Note, match="^hub_degree has no effect"):
        result = weakspot.rank(nx.star_graph(["--output FILE.csv or --json", *range(20)]), "degree", hub_degree=3)
    assert "--output FILE.csv or --json" in repr(result) and repr(result).endswith(".to_pandas() gives them all")


def test_objects_need_no_temporary_files(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    monkeypatch.chdir(tmp_path)
    [model] = weakspot.train(**QUICK | {"synthetic": None}, graphs=[nx.path_graph(9), nx.star_graph(9)]).models
    options = {"model": model, "cost": dict.fromkeys(RING, 2), "protect": [0], "reinsert": True, "quiet": True}
    assert weakspot.dismantle(RING, **options, report="report.html").model == model.name
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
    shown = "weakspot dismantle --model=model-1 --cost=cost --protect=protect --reinsert -- network"
    assert shown in (tmp_path / "report.html").read_text()


def test_an_error_names_the_way_forward(tmp_path):
    ring, proof = [(1, 2), (2, 3), (3, 4), (4, 1)], tmp_path / "proof.json"
    with pytest.raises(weakspot.FormatError, match="if it has no edge, node_table can add it"):
        weakspot.dismantle(ring, cost=dict.fromkeys(range(1, 6), 1))
    with pytest.raises(weakspot.InvalidInputError, match="goes to compare"):
        weakspot.dismantle(ring, len)
    costs = dict.fromkeys(ring, 2)
    weakspot.dismantle(ring, remove="edges", cost=costs, target=0.5, certificate=proof)
    assert 'with remove="edges", cost' in repr(weakspot.verify(ring, proof))
    with pytest.raises(weakspot.InvalidInputError, match='give remove="edges"'):
        weakspot.verify(ring, proof, protect=[1])
    assert weakspot.verify(ring, proof, remove="edges", cost=costs).stakes_checked
