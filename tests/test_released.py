"""Every flag that weakspot 0.1.0 offered, and every kind of file that it wrote, still works."""

import json
import pickle
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import weakspot

RELEASED = Path(__file__).parents[1] / "crates/weakspot-cli/tests/fixtures/released"

#: The commands that wrote the JSON files, less the network.
COMMANDS = {
    "result.json": "dismantle",
    "budget.json": "dismantle --cost costs.csv --budget 20",
    "links.json": "dismantle --remove edges --effort fast",
    "info.json": "info",
    "plan.json": "harden --nodes 3 --effort fast",
    "compare.json": "compare -m auto,degree,corehd+r,random --repeats 2 --journal journal.jsonl",
    "gdm-1.rank.json": "rank --model gdm-1.safetensors",
    "gdm2-1.rank.json": "rank --method gdm2 --model gdm2-1.safetensors",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "released"))


def stored(name):
    return json.loads((RELEASED / name).read_text())


def fields(value):
    """The path of every field."""
    if isinstance(value, dict):
        return {(key, *rest) for key, item in value.items() for rest in {(), *fields(item)}}
    return set().union(*map(fields, value)) if isinstance(value, list) else set()


def test_every_flag_is_still_offered(binary):
    released = {tuple(line.split("\t")) for line in (RELEASED / "flags.tsv").read_text().splitlines()}
    helps = {name: subprocess.check_output([binary, name, "--help"], text=True) for name in dict(released)}
    assert released - {(name, flag) for name, text in helps.items() for flag in re.findall(r"--[\w-]+", text)} == set()


@pytest.mark.parametrize("name", COMMANDS)
def test_every_field_is_still_written(name, command):
    assert fields(stored(name)) - fields(command(*COMMANDS[name].split(), "net.txt")) == set()


@pytest.mark.parametrize("name", ["gdm-1.rank.json", "gdm2-1.rank.json"])
def test_models_score_as_they_did(name, command):
    found, expected = command(*COMMANDS[name].split(), "net.txt"), stored(name)
    scores = dict(zip(expected["ranking"], expected["scores"], strict=True))
    assert dict(zip(found["ranking"], found["scores"], strict=True)) == pytest.approx(scores, abs=1e-4)


def test_the_journal_gives_the_same_comparison(command):
    rows = zip(
        command(*COMMANDS["compare.json"].split(), "net.txt")["results"], stored("compare.json")["results"], strict=True
    )
    for found, expected in rows:
        assert found | {"runs": None} == expected | {"runs": None}
        assert found["runs"] == [run | {"version": "0.1.0"} for run in expected["runs"]]


@pytest.mark.parametrize(
    ("order", "flags"),
    [
        ("result.json", ""),
        ("result.csv", ""),
        ("budget.json", "--cost costs.csv --budget 20"),
        ("links.json", "--remove edges"),
        ("links.csv", "--remove edges"),
    ],
)
def test_results_replay_to_the_same_curve(order, flags, command):
    found = command("evaluate", "net.txt", "--order", order, "--replay=plain", *flags.split())
    expected = stored(order.replace(".csv", ".json"))
    assert (found["removals"], found["lcc"]) == (expected["removals"], expected["lcc"])
    assert found["auc"] == pytest.approx(expected["auc"])


@pytest.mark.parametrize("plan", ["plan.json", "plan.csv"])
def test_a_plan_still_protects(plan, command):
    found = command("dismantle", "net.txt", "--protect", plan, "--method=degree")
    assert found["protected"] == 3 and not set(found["removals"]) & set(stored("plan.json")["protect"])


@pytest.mark.parametrize("events", ["--removed=warning.csv", "--attack=degree"])
def test_a_warning_repeats(events, binary):
    assert subprocess.run([binary, "warn", "net.txt", events, "-q", "-o", "new.json"], check=False).returncode == 4
    found, expected = json.loads(Path("new.json").read_text()), stored("warning.json")
    assert fields(expected) <= fields(found)
    assert [(step["node"], step["lcc"]) for step in found["readings"]] == [
        (step["node"], step["lcc"]) for step in expected["readings"]
    ]


def test_the_pickle_opens():
    result, graph = pickle.loads((RELEASED / "result.pickle").read_bytes())
    assert weakspot.evaluate(graph, result, quiet=True).auc == result.auc
    assert result.to_pandas()["node"].tolist() == result.removals and "<svg" in result._repr_html_()
