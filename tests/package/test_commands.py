"""Each function against the command of the same name."""

import json
import subprocess
import sys
from pathlib import Path

import matplotlib
import networkx as nx
import pandas as pd
import pytest

import weakspot

matplotlib.use("agg")

GRID = Path(__file__).parents[2] / "examples" / "ieee-118.txt"


@pytest.fixture(scope="module")
def grid():
    return weakspot.Graph(GRID).to_networkx()


def flags(options):
    return [f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}") for key, value in options.items()]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("dismantle", {}),
        ("dismantle", {"method": "gdm", "reinsert": True, "target": 0.2, "threads": 1}),
        ("dismantle", {"method": "gnd", "seed": 3, "replay": "plain", "cost": "degree"}),
        ("dismantle", {"remove": "edges", "budget": 6, "effort": "fast"}),
        ("rank", {"method": "pagerank", "damping": 0.5}),
        ("rank", {"method": "betweenness", "remove": "edges", "measure": "lcc"}),
        ("rank", {"cost": "degree", "budget": 20, "effort": "fast"}),
        ("harden", {"nodes": 2, "effort": "fast"}),
        ("harden", {"edges": 2, "effort": "fast"}),
    ],
)
def test_results_are_those_of_the_command(name, options, command, grid, tmp_path):
    expected = command(name, GRID, *flags(options), "--output", tmp_path / "expected.csv")
    for network in (GRID, grid):
        result = getattr(weakspot, name)(network, **options, output=tmp_path / "found.csv")
        assert result.to_dict() == expected
        assert (tmp_path / "found.csv").read_bytes() == (tmp_path / "expected.csv").read_bytes()
    table = pd.read_csv(tmp_path / "expected.csv", dtype=dict.fromkeys(["node", "source", "target"], str))
    pd.testing.assert_frame_equal(result.to_pandas()[table.columns], table, check_dtype=False)


def test_objects_stand_for_files(command, grid, tmp_path):
    costs, safe = {node: 1 + int(node) % 7 / 3 for node in grid}, ["49", "69"]
    pd.Series(costs, name="cost").rename_axis("node").to_csv(tmp_path / "costs.csv")
    (tmp_path / "safe.txt").write_text("49\n69\n")
    expected = command(
        "dismantle", GRID, "--cost", tmp_path / "costs.csv", "--protect", tmp_path / "safe.txt", "--effort=fast"
    )
    priced = grid.copy()
    nx.set_node_attributes(priced, costs, "price")
    for cost in (costs, pd.Series(costs), list(costs.values()), "price"):
        assert weakspot.dismantle(priced, cost=cost, protect=safe, effort="fast").to_dict() == expected


def test_links_take_costs_and_come_back_as_pairs():
    path = nx.path_graph(["source", "a", "b", "target"])
    costs = {("a", "source"): 1, ("a", "b"): 5, ("b", "target"): 2}
    assert weakspot.dismantle(path, remove="edges", cost=costs, target_size=3).removals == [("source", "a")]
    plan = weakspot.harden(nx.path_graph(9), edges=2, candidates=[(0, 8, 3), (0, 7, 9)], budget=4, quiet=True)
    assert (plan.add, plan.steps[0]["spent"]) == ([(0, 8)], 3)


def test_a_comparison_is_that_of_the_command(command, untimed, grid):
    options = {"repeats": 2, "rewirings": 2, "relative_to": "degree", "robustness": True}
    expected = command("compare", GRID, "--methods", "corehd,degree,gnd+r@plain", *flags(options))
    result = weakspot.compare([GRID], ["corehd", "degree", "gnd+r@plain"], **options)
    assert untimed(result.to_dict()) == untimed(expected)
    assert result.to_pandas()["auc"].tolist() == [row["auc"]["mean"] for row in expected["results"]]


def test_scores_and_functions_join_a_comparison(grid):
    methods = ["betweenness", nx.betweenness_centrality, {"fixed": nx.betweenness_centrality(grid)}]
    table = weakspot.compare({"v1.2": grid}, methods, relative_to=nx.betweenness_centrality).to_pandas()
    assert table["method"].tolist() == ["betweenness", "betweenness_centrality", "fixed"]
    assert (table["network"].tolist(), table["auc_ratio"].tolist()) == (["v1.2"] * 3, [1, 1, 1])
    with pytest.raises(ZeroDivisionError):
        weakspot.compare(grid, ["degree", lambda _: 1 / 0])
    with pytest.raises(weakspot.InvalidInputError, match="the scores of few for network: the node '2' has no value"):
        weakspot.compare(grid, {"few": {"1": 1}})


def test_own_scores_are_replayed_as_a_built_in_ranking_is(grid):
    """Both must pass over a node that the rest of the budget cannot buy."""
    options = {"cost": "degree", "budget": 20, "quiet": True}
    built_in, own = weakspot.compare(grid, ["degree", {"mine": dict(grid.degree)}], **options).results
    assert [own[name] for name in ("auc", "cost", "final_lcc")] == [
        built_in[name] for name in ("auc", "cost", "final_lcc")
    ]
    stopping = weakspot.evaluate(grid, weakspot.rank(grid, "degree"), **options)
    assert stopping.cost < own["cost"]["mean"] <= 20


def test_a_run_that_fails_leaves_the_others(grid):
    with pytest.warns(weakspot.RunFailed, match="exact on network"):
        failed, fine = weakspot.compare(grid, ["exact", "degree"]).results
    assert failed["error"] and fine["auc"]
    with pytest.raises(weakspot.WeakspotError, match="exact on network"):
        weakspot.compare(grid, "exact")


def test_a_monitor_reads_as_the_command_does(binary, grid, tmp_path):
    (tmp_path / "events.txt").write_text("30\n38\nrepair 30\n65\n70\n")
    arguments = ["warn", GRID, "--removed", tmp_path / "events.txt", "--collapse=0.6", "-o", tmp_path / "expected.json"]
    subprocess.run([binary, *arguments], capture_output=True, check=False)
    monitor = weakspot.Monitor(grid, collapse=0.6)
    monitor.follow(["30", "38"])
    for node, cause in [("30", "already failed"), ("nowhere", "not a node")]:
        with pytest.raises(weakspot.InvalidInputError, match=cause):
            monitor.fail(node)
    assert [monitor.repair("30").step, monitor.fail("65").step, monitor.fail("70").step] == [3, 4, 5]
    expected = json.loads((tmp_path / "expected.json").read_text())
    assert monitor.summary(output=tmp_path / "found.json").to_dict() == expected
    assert (tmp_path / "found.json").read_bytes() == (tmp_path / "expected.json").read_bytes()
    assert monitor.to_pandas()["critical"].tolist() == [step["critical"] for step in expected["readings"]]


def test_a_monitor_can_stop_at_the_first_alert():
    ring = nx.cycle_graph(20)
    readings = weakspot.Monitor(ring).follow(weakspot.dismantle(ring), stop_on_alert=True)
    assert [(reading.margin, "margin" in reading.alerts) for reading in readings] == [(1, True)]
    assert readings[0].node in ring


def test_omega_can_come_from_gdm2(grid):
    assert weakspot.Monitor(grid, omega_method="gdm2").summary().model == weakspot.rank(grid, "gdm2").model


def test_training_is_that_of_the_command(command, grid, tmp_path):
    options = {"architectures": "5/5,6/5", "epochs": 2, "synthetic": 8}
    command("train", *flags(options), "--validate", GRID, "--output", tmp_path)
    [model] = weakspot.train(**options, validate=[grid]).models
    assert model == weakspot.Model(tmp_path / "gdm-1.safetensors")
    expected = command("dismantle", GRID, "--model", tmp_path / "gdm-1.safetensors")
    assert weakspot.dismantle(grid, model=model).to_dict() == expected


@pytest.mark.parametrize(
    ("options", "kind", "cause"),
    [
        ({"method": "dgree"}, weakspot.InvalidInputError, 'invalid value "dgree" for method.*choose from .*degree'),
        ({"targt": 0.2}, TypeError, "did you mean 'target'"),
        ({"target": 0.2, "target_size": 3}, ValueError, "target cannot be used with target_size"),
        ({"target": 7}, ValueError, "target"),
        ({"reinsert": "no"}, TypeError, "True or False"),
        ({"cost": {"1": -1}}, ValueError, '^cost: the cost of node "1" is "-1"'),
        ({"protect": ["--x"]}, ValueError, '^protect: "--x" is not a node'),
        ({"model": "absent"}, FileNotFoundError, "absent"),
        ({"header": True}, ValueError, "files and tables only"),
    ],
)
def test_mistakes_are_named_in_pythons_terms(options, kind, cause, grid):
    with pytest.raises(kind, match=cause):
        weakspot.dismantle(grid, **options)


def test_a_bad_file_is_named_with_its_line(tmp_path):
    (tmp_path / "bad.mtx").write_text("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 x\n")
    with pytest.raises(weakspot.FormatError) as caught:
        weakspot.dismantle(tmp_path / "bad.mtx")
    assert (caught.value.path, caught.value.line) == (str(tmp_path / "bad.mtx"), 3)
    with pytest.raises(weakspot.MissingFileError):
        weakspot.dismantle(tmp_path / "absent.txt")


def test_results_plot_and_display_with_labels_as_text(tmp_path):
    hostile = "</pre><b>$\\frac$"
    star = nx.star_graph([hostile, *range(20)])
    result = weakspot.dismantle(star, "degree", report=tmp_path / "report.html")
    assert "<svg" in result._repr_html_() and "<b>" not in result._repr_html_() and hostile in repr(result)
    assert result.plot().lines[0].get_ydata().tolist() == pytest.approx([100, 100 / 21])
    assert "weakspot dismantle --method=degree" in (tmp_path / "report.html").read_text()
    result.plot(tmp_path / "curve.png")
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")
    monitor = weakspot.Monitor(star)
    monitor.fail(hostile)
    comparisons = [
        weakspot.compare(networks, ["degree", "random"], rewirings=2) for networks in (star, {hostile: star, "b": star})
    ]
    for other in [monitor, weakspot.harden(star, nodes=1), *comparisons]:
        other.plot()[0].figure.canvas.draw()
        assert "<b>" not in other._repr_html_()


def test_the_package_is_also_the_command(command):
    run = [sys.executable, "-m", "weakspot", "dismantle"]
    assert json.loads(subprocess.check_output([*run, GRID, "--json"])) == command("dismantle", GRID)
    assert [subprocess.run([*run, word], capture_output=True).returncode for word in ("absent", "--no")] == [1, 2]


def test_numpy_is_the_only_library_needed():
    script = f"import sys, weakspot; weakspot.dismantle({str(GRID)!r}, 'degree')._repr_html_(); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "numpy" in loaded
    assert not loaded & {"pandas", "networkx", "scipy", "matplotlib", "dask", "typing_extensions"}


def test_a_comparisons_verdict_is_about_the_metric_shown():
    summary = repr(weakspot.compare(nx.grid_2d_graph(6, 6), ["auto", "random"], metric="removals", effort="fast"))
    assert "Its number of removals is" in summary and "AUC" not in summary and 'objective="removals"' in summary
