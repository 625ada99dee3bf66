"""Lower bounds as a user meets them: the words, the fields, the saved certificate, and its check."""

import csv
import json
import pickle
import re
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import weakspot

ROOT = Path(__file__).parents[1]
GRID = ROOT / "examples" / "ieee-118.txt"
HALF = ["--objective=removals", "--target=0.5", "--effort=fast"]


@pytest.fixture
def run(binary, tmp_path):
    """Runs the command beside a ring of twelve nodes, and returns what it prints or else its error."""
    nx.write_edgelist(nx.cycle_graph(range(1, 13)), tmp_path / "ring.txt", data=False)
    for name, value in [("thirds.csv", 1 / 3), ("halves.csv", 0.5)]:
        (tmp_path / name).write_text("".join(f"{node},{value!r}\n" for node in range(1, 13)))
    (tmp_path / "kept.txt").write_text("1\n")

    def printed(*arguments, status=0, **options):
        done = subprocess.run([binary, *arguments], cwd=tmp_path, capture_output=True, text=True, **options)
        assert done.returncode == status, done.stderr
        return done.stderr if status in (1, 2) else done.stdout

    return printed


@pytest.mark.parametrize(
    ("flags", "found", "verified"),
    [
        (HALF, "2 nodes halve this network, and no single one can.", "It takes at least 2 nodes to bring the largest"),
        ([*HALF, "--remove=edges"], "2 edges halve this network, and no single one can.", "at least 2 edges"),
        ([*HALF, "--cost=halves.csv"], "It costs 1 to halve this network, and no attack is", "It costs at least 1 "),
        ([*HALF, "--cost=thirds.csv"], "It costs about 0.667 to halve", "It costs at least 0.666 "),
        ([*HALF, "--protect=kept.txt"], "and no single one can", "protected   1 node: 1"),
        (
            ["--objective=removals", "--target-size=2"],
            "4 nodes bring the largest component to at most 2",
            "to 2 nodes.",
        ),
        (["--objective=removals", "--target=0.5", "-m=degree"], "It takes between 2 and 6 nodes to halve", "least 2"),
        (["--budget=2"], "Any 2 failures leave at least 5 nodes connected, so no attack does", "Any 2 failures"),
        (["--budget=1", "--weight=halves.csv"], "single failure leaves at least a weight of 5.50", "weight of 5.50"),
        (["--target-size=2"], "2 nodes halve this network", "has an AUC below"),
    ],
)
def test_the_bound_is_said_in_plain_words_and_its_certificate_passes(flags, found, verified, run):
    assert found in run("dismantle", "ring.txt", *flags, "--certificate=proof.json.gz")
    assert verified in run("verify", "ring.txt", "proof.json.gz")


def test_the_fields_come_only_with_a_proof(command, tmp_path):
    plain = command("dismantle", GRID, "--effort=fast", "--report", tmp_path / "report.html")
    proved = command("dismantle", GRID, "--effort=fast", "--prove")
    assert proved.keys() - plain.keys() == {"bounded", "lower_bound", "optimal", "halving"}
    assert proved["bounded"] == "auc" and 0 < proved["lower_bound"] <= proved["auc"]
    halving, graph = proved["halving"], nx.read_edgelist(GRID)
    graph.remove_nodes_from(halving["removals"])
    assert max(map(len, nx.connected_components(graph))) <= 59
    assert type(halving["lower_bound"]) is int and halving["lower_bound"] <= halving["cost"] == len(halving["removals"])


def test_a_false_or_misapplied_certificate_fails_with_its_cause(run, tmp_path):
    text = run("dismantle", "ring.txt", *HALF, "--cost=halves.csv", "--protect=kept.txt", "--certificate=-")
    stakes = ["--cost=halves.csv", "--protect=kept.txt"]
    assert json.loads(run("verify", "ring.txt", "-", *stakes, "--json", input=text))["stakes_checked"]
    nx.write_edgelist(nx.path_graph(range(1, 13)), tmp_path / "path.txt", data=False)
    for network, given, flags, cause in [
        ("path.txt", text, [], "a link that the network lacks"),
        ("ring.txt", json.dumps(json.loads(text) | {"lower_bound": 3}), [], "proves only 2"),
        ("ring.txt", text[: len(text) // 2], [], "invalid certificate: EOF"),
        ("ring.txt", "[" * 100_000, [], "invalid certificate"),
        ("ring.txt", text, ["--cost=thirds.csv", "--protect=kept.txt"], "costs 0.5, not 0.33"),
        ("ring.txt", text, ["--cost=halves.csv"], 'node "1" cannot fail'),
        ("ring.txt", text, ["--remove=nodes"], 'node "1" cannot fail'),
        ("ring.txt", text, [*stakes, "--budget=1"], "not about a budget"),
        ("-", text, [], "cannot both be standard input"),
    ]:
        assert cause in run("verify", network, "-", *flags, input=given, status=1)


def test_a_certificate_replaces_no_input_and_no_other_output(run):
    assert "would replace an input" in run("dismantle", "ring.txt", "--certificate=ring.txt", status=1)
    assert "two outputs" in run("dismantle", "ring.txt", "--certificate=a.json", "--output=a.json", status=1)


def test_the_second_checker_accepts_our_certificates(command, tmp_path, shared):
    network, saved = shared / "networks" / "corruption.mtx.gz", tmp_path / "proof.json"
    result = command("dismantle", network, *HALF, "--certificate", saved)
    printed = subprocess.check_output([sys.executable, shared / "check-bound", network, "--certificate", saved])
    assert int(printed.split()[2]) >= result["lower_bound"] > 1


def test_a_reports_headline_is_the_best_halving_and_not_the_orders(run, command, tmp_path):
    ranked = json.loads(run("dismantle", GRID, "-m=degree", "--report=report.html", "--json"))
    by_order = 1 + next(step for step, size in enumerate(ranked["lcc"]) if size <= 59)
    best, page = len(command("dismantle", GRID, *HALF)["removals"]), (tmp_path / "report.html").read_text()
    assert best < by_order and f"Losing these {best} of 118 nodes halves the network" in page
    assert f"takes {by_order} removals to halve it" in page and f"this order halves it at {by_order}" in page
    named, graph = re.findall(r"\d+", re.search(r"Without nodes (.*?), the largest", page)[1]), nx.read_edgelist(GRID)
    graph.remove_nodes_from(named)
    assert len(named) == best and max(map(len, nx.connected_components(graph))) <= 59


def test_safe_is_in_every_form_of_a_warning(run, tmp_path):
    (tmp_path / "events.txt").write_text("1\n7\n")
    warn = ["warn", "ring.txt", "--removed=events.txt", "--prove", "--effort=fast"]
    lines = run(*warn, "--json", "--output=steps.csv", "--plot=plot.svg", status=4).splitlines()
    assert [json.loads(line)["safe"] for line in lines] == [1, 0, None]
    assert [row["safe"] for row in csv.DictReader((tmp_path / "steps.csv").read_text().splitlines())] == ["1", "0", ""]
    assert "safe (proven)" in (tmp_path / "plot.svg").read_text()
    assert [line.split()[-2] for line in run(*warn, status=4).splitlines()[:2]] == ["alert", "1"]
    assert json.loads(run(*warn, "--summary", "--json", status=4))["safe"] is None


def test_a_plan_has_its_guarantee_before_and_after(run, tmp_path):
    harden = ["harden", "ring.txt", "--edges=2", "--target=0.5", "--effort=fast", "--prove"]
    words = "Without the plan, 2 nodes halve this network, and no single one can."
    assert words in run(*harden, "--report=plan.html", "--output=plan.json")
    assert words in (tmp_path / "plan.html").read_text()
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert all(plan[f"proof_{side}"]["lower_bound"] <= plan[f"auc_{side}"] + 1e-12 for side in ("before", "after"))
    graph = nx.Graph([*nx.read_edgelist(tmp_path / "ring.txt").edges, *plan["add"]])
    for lost in combinations(graph, plan["proof_after"]["halving"]["lower_bound"] - 1):
        assert max(map(len, nx.connected_components(nx.restricted_view(graph, lost, [])))) > 6


@pytest.mark.parametrize(("size", "halves"), [(3, True), (9, False)])
def test_a_plans_guarantee_is_about_the_users_target(size, halves, run, tmp_path):
    harden = ["harden", "ring.txt", "--edges=4", f"--target-size={size}", "--effort=fast", "--prove"]
    summary = run(*harden, "--report=plan.html", "--output=plan.json")
    for text in (summary, (tmp_path / "plan.html").read_text()):
        assert f"to at most {size} nodes" in text and ("halve this network" in text) == halves
    plan, ring = json.loads((tmp_path / "plan.json").read_text()), nx.read_edgelist(tmp_path / "ring.txt")
    for side, graph in [("before", ring), ("after", nx.Graph([*ring.edges, *plan["add"]]))]:
        found = plan[f"proof_{side}"]["to_target"]
        fewer = combinations(graph, found["lower_bound"] - 1)
        rests = [nx.restricted_view(graph, lost, []) for lost in [found["removals"], *fewer]]
        reached, *missed = (max(map(len, nx.connected_components(rest))) for rest in rests)
        assert reached <= size < min(missed)


def test_python_names_the_keyword_that_a_missing_bound_needs():
    result = weakspot.dismantle(nx.path_graph(5))
    with pytest.raises(AttributeError, match="'lower_bound': it exists only with prove=True"):
        _ = result.lower_bound
    with pytest.raises(AttributeError, match="has no attribute 'proof_after'$"):
        _ = result.proof_after


def test_python_proves_saves_and_verifies_with_the_users_own_nodes(tmp_path):
    graph, saved = nx.grid_2d_graph(3, 5), tmp_path / "proof.json"
    result = weakspot.dismantle(graph, protect=[(0, 0)], target=0.2, effort="fast", certificate=saved)
    assert result.lower_bound <= result.auc and set(result.halving["removals"]) < set(graph)
    assert pickle.loads(pickle.dumps(result)).halving == result.halving
    checked = weakspot.verify(nx.Graph(list(graph.edges)[::-1]), saved, protect=[(0, 0), (1, 1)])
    assert (checked.bounded, checked.lower_bound, checked.protected) == ("auc", result.lower_bound, [(0, 0)])
    assert pickle.loads(pickle.dumps(checked)) == checked
    with pytest.raises(weakspot.InvalidInputError, match="cannot fail"):
        weakspot.verify(graph, saved, protect=[])
    with pytest.raises(weakspot.FormatError, match="has no node"):
        weakspot.verify(nx.path_graph(15), saved)

    plan = weakspot.harden(graph, nodes=1, effort="fast", prove=True)
    for goal in ("halving", "to_target"):
        assert set(plan.proof_after[goal]["removals"]) <= set(graph) - set(plan.protect)
    monitor = weakspot.Monitor(nx.cycle_graph(12), prove=True, effort="fast")
    assert (monitor.reading.safe, monitor.fail(0).safe, monitor.summary().safe) == (1, 0, 0)
    assert monitor.to_pandas()["safe"].tolist() == [1, 0]
