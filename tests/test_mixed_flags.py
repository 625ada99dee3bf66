"""The command under random mixes of flags, recounted with NetworkX, and the cases that were once answered wrongly."""

import json
import random
import subprocess
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from pytest import approx

GRID = Path(__file__).parents[1] / "examples" / "ieee-118.txt"
FAST = "--effort=fast"


def simpson(y):
    if len(y) < 2:
        return 0
    if len(y) % 2:
        return sum(y[i] + 4 * y[i + 1] + y[i + 2] for i in range(0, len(y) - 2, 2)) / 3
    return (simpson(y[:-1]) + simpson(y[1:]) + (y[0] + y[1] + y[-2] + y[-1]) / 2) / 2


class Mix:
    """A network whose nodes and links have attributes, and a random choice of flags that name them."""

    def __init__(self, seed, folder):
        rng = random.Random(seed)
        graph = nx.gnm_random_graph(rng.randint(14, 30), rng.randint(20, 45), seed)
        self.graph = nx.relabel_nodes(graph, "v{}".format)
        for data in [*self.graph.nodes.values(), *self.graph.edges.values()]:
            data.update(price=rng.choice([1.0, 2.5, 10 / 3, 7.0]), safe=rng.random() < 0.1)
        nx.set_node_attributes(self.graph, {node: rng.choice([0.1, 1.0, 1e3 / 7]) for node in self.graph}, "load")
        self.file = folder / "network.graphml"
        nx.write_graphml(self.graph, self.file)
        offered = {
            "cost": "price",
            "weight": "load",
            "protect": "safe",
            "budget": rng.choice([3, 7.5, 12]),
            "remove": "edges",
            "target": 0.3,
            "replay": "plain",
            "measure": "pairs",
            "reinsert": True,
        }
        self.chosen = {name: value for name, value in offered.items() if rng.random() < 0.45}
        self.flags = [f"--{name}" + ("" if value is True else f"={value}") for name, value in self.chosen.items()]
        ranking = ["betweenness", "random"] if "remove" in self.chosen else ["corehd", "ci", "gdm2", "gnd", "degree"]
        self.method = rng.choice(["auto", rng.choice(ranking)])
        if seed >= 60:
            newer = ["cnd", "ra2", "netshield", "coregdm", "bpd", "domirank", "adaptive-pagerank"]
            self.method = newer[seed % (3 if "remove" in self.chosen else len(newer))]
        self.search = [FAST, f"--objective={rng.choice(['auc', 'removals'])}", f"--seed={seed}"]

    def data(self, removal):
        return self.graph.edges[removal] if "remove" in self.chosen else self.graph.nodes[removal]

    def weight(self, nodes):
        return sum(self.graph.nodes[node]["load"] if "weight" in self.chosen else 1 for node in nodes)

    def measure(self, components):
        if "measure" not in self.chosen:
            return max(map(self.weight, components), default=0)
        return sum(self.weight([a]) * self.weight([b]) for nodes in components for a, b in combinations(nodes, 2))

    def value(self, removals):
        left = self.graph.copy()
        (left.remove_edges_from if "remove" in self.chosen else left.remove_nodes_from)(removals)
        return self.measure(nx.connected_components(left))


@pytest.mark.parametrize("seed", range(88))
def test_the_commands_agree_with_a_recount_and_with_each_other(seed, command, tmp_path):
    mix, saved = Mix(seed, tmp_path), tmp_path / f"result.{['json', 'csv', 'graphml', 'gexf'][seed % 4]}"
    result = command("dismantle", mix.file, "-m", mix.method, *mix.search, *mix.flags, "-o", saved)
    removals = result["removals"]
    values = [mix.value(removals[:step]) for step in range(len(removals) + 1)]
    costs = [mix.data(removal)["price"] if "cost" in mix.chosen else 1 for removal in removals]
    area = sum(map(lambda cost, value: cost * value, costs, values)) if "cost" in mix.chosen else simpson(values[1:])
    assert [result["initial_value"], *result["values"]] == approx(values, rel=1e-12)
    assert (result["auc"], result.get("cost", len(removals))) == approx((area / mix.measure([mix.graph]), sum(costs)))
    assert sum(costs) <= mix.chosen.get("budget", float("inf")) + 1e-12
    assert "protect" not in mix.chosen or not any(mix.data(removal)["safe"] for removal in removals)

    replayed = command("evaluate", mix.file, "--order", saved, *(flag for flag in mix.flags if flag != "--reinsert"))
    assert (replayed["removals"], replayed["auc"]) == (removals, result["auc"])
    [row] = command("compare", mix.file, "-m", mix.method, *mix.search, *mix.flags)["results"]
    assert row["auc"]["mean"] == result.get("budget_auc", result["auc"])
    assert "measure" not in mix.chosen or row["final_pairs"]["mean"] == approx(values[-1], rel=1e-12)
    command("rank", mix.file, "-m", mix.method, *mix.search, *mix.flags, "-o", saved)
    if "budget" not in mix.chosen:
        # An optimised set for pairs may pass over the largest component, which the `lcc` rule would take from.
        is_set = mix.method == "auto" and "measure" in mix.chosen and "replay" not in mix.chosen
        flags = [*(flag for flag in mix.flags if flag != "--reinsert"), "--replay", "plain"] if is_set else mix.flags
        assert command("evaluate", mix.file, "--order", saved, *flags)["removals"] == removals


@pytest.mark.parametrize("seed", range(24))
def test_a_proof_holds_under_any_mix_and_its_certificate_covers_those_stakes(seed, binary, command, tmp_path):
    mix, saved = Mix(seed, tmp_path), tmp_path / "proof.json"
    run = ["dismantle", mix.file, "-m", mix.method, *mix.search, *mix.flags]
    if "measure" in mix.chosen:
        refused = subprocess.run([binary, *run, "--prove"], capture_output=True, text=True)
        assert refused.returncode == 1 and "pairs" in refused.stderr
        run.remove("--measure=pairs")
        del mix.chosen["measure"]
    result = command(*run, "--certificate", saved)
    removals, bound = result["removals"], result["lower_bound"]
    figures = {"removals": len(removals), "cost": result.get("cost"), "auc": result["auc"]}
    found = mix.value(removals) if "budget" in mix.chosen else figures[result["bounded"]]
    assert bound <= found * (1 + 1e-12) and (not result["optimal"] or bound == approx(found))
    stakes = [
        flag for flag in mix.flags if flag.startswith(("--cost", "--weight", "--protect", "--budget", "--remove"))
    ]
    assert command("verify", mix.file, saved, *stakes)["lower_bound"] == approx(bound, rel=1e-12)
    if halving := result.get("halving"):
        # Half is rounded up to a whole node, or to a common unit of the weights, which is no more than the least.
        least = min(mix.weight([node]) for node in mix.graph)
        assert mix.value(halving["removals"]) < mix.weight(mix.graph) / 2 + least
        assert halving["lower_bound"] <= halving["cost"] * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_a_plans_guarantee_for_its_target_holds_under_any_mix(seed, command, tmp_path):
    mix = Mix(seed, tmp_path)
    mix.chosen = {name: mix.chosen[name] for name in mix.chosen.keys() & {"cost", "weight", "protect"}}
    flags = [f"--{name}={value}" for name, value in mix.chosen.items()]
    plan = command("harden", mix.file, "--nodes=1", "--target=0.7", "--prove", FAST, *flags)
    level = 0.7 * mix.weight(mix.graph)
    for side, kept in [("before", []), ("after", plan["protect"])]:
        may_fail = {node for node in mix.graph if not ("protect" in mix.chosen and mix.data(node)["safe"])} - set(kept)
        if not (found := plan[f"proof_{side}"].get("to_target")):
            assert not mix.value(may_fail) <= level < mix.value([])
            continue
        assert set(found["removals"]) <= may_fail and found["lower_bound"] <= found["cost"] * (1 + 1e-12)
        assert mix.value(found["removals"]) < level + min(mix.weight([node]) for node in mix.graph)
        for lost in [*combinations(may_fail, 1), *combinations(may_fail, 2)]:
            cost = sum(mix.data(node)["price"] if "cost" in mix.chosen else 1 for node in lost)
            assert mix.value(lost) > level or cost >= found["lower_bound"] * (1 - 1e-12)


@pytest.fixture
def values(tmp_path):
    def write(value):
        (tmp_path / "values.csv").write_text("".join(f"{node},{value(node)!r}\n" for node in range(1, 119)))
        return tmp_path / "values.csv"

    return write


def test_reinsertion_keeps_the_attack_that_a_budget_bought(command):
    run = ["dismantle", GRID, "--budget=10", "--replay=plain"]
    assert command(*run, "--reinsert")["lcc"][-1] <= command(*run)["lcc"][-1] <= 18


@pytest.mark.parametrize("method", ["corehd", "ci", "gnd", "min-sum", "ei", "coregdm", "bpd"])
def test_a_budget_buys_the_first_removals_of_the_ordinary_run(method, command):
    ordinary = command("dismantle", GRID, "-m", method)["lcc"]
    for budget in (5, 10):
        assert command("dismantle", GRID, "-m", method, "--budget", budget)["lcc"][-1] <= ordinary[budget - 1]


@pytest.mark.parametrize("value", [1e7, 1 / 120, 1e12])
def test_equal_weights_or_costs_of_any_size_give_the_plain_removals(value, command, values):
    plain, file = command("dismantle", GRID, FAST), values(lambda _: value)
    weighted = command("dismantle", GRID, FAST, "--weight", file)
    assert weighted["removals"] == command("dismantle", GRID, FAST, "--cost", file)["removals"] == plain["removals"]
    assert weighted["lcc_weight"] == approx([size * value for size in plain["lcc"]], rel=1e-15)


@pytest.mark.parametrize("huge", [1e9, 1e12])
def test_a_cost_that_says_cannot_fail_works_as_protection(huge, command, values, tmp_path):
    (tmp_path / "kept.txt").write_text("49\n")
    run = ["dismantle", GRID, FAST, "--objective=removals", "--cost"]
    protected = command(*run, values(lambda node: 1 + node % 7 / 3), "--protect", tmp_path / "kept.txt")
    assert command(*run, values(lambda node: huge if node == 49 else 1 + node % 7 / 3))["cost"] == protected["cost"]


def test_a_budget_is_spent_to_its_last_third_and_past_a_node_that_it_cannot_buy(command, values):
    assert len(command("dismantle", GRID, FAST, "--cost", values(lambda _: 10 / 3), "--budget=10")["removals"]) == 3
    costs = values(lambda node: 1e9 if node == 49 else 1)
    assert command("dismantle", GRID, "-m", "degree", "--cost", costs, "--budget=5")["cost"] == 5


def test_doing_nothing_does_not_win_a_comparison_under_a_budget(command):
    rows = command("compare", GRID, "-m", "auto,degree,random", FAST, "--cost=degree", "--budget=11")["results"]
    # Every area spans the whole budget, over which no attack here takes a tenth of the network.
    auto, degree, chance = (row["auc"]["mean"] for row in rows)
    assert min(auto, degree) > 0.9 * 11 and max(auto, degree) < chance <= 11


def test_the_readmes_first_example_is_no_worse_than_its_start(command):
    result = command("dismantle", GRID)
    assert result["auc"] <= min(result["search"]["start_auc"], 4.716)


def test_a_plan_that_puts_the_target_out_of_reach_claims_no_loss(command):
    plan = command("harden", GRID, "--nodes=8", "--target-size=3", FAST)
    assert not plan["reached_target"] and not plan["steps"][-1]["reached_target"]
    for step in plan["steps"]:
        assert step["gain"] >= 0 if step["reached_target"] else step["auc"] is None


def test_a_network_within_the_target_is_said_to_need_no_plan(binary):
    done = subprocess.run([binary, "harden", GRID, "--nodes=1", "--target=1", FAST], capture_output=True, text=True)
    assert done.stdout.startswith("The network is already within the target")


def test_an_alert_level_does_not_cut_the_attack_short(binary):
    def summary(*flags):
        run = [binary, "warn", GRID, "--attack=degree", FAST, "--summary", "--json", *flags]
        return json.loads(subprocess.run(run, capture_output=True).stdout)

    plain, alerted = summary(), summary("--budget=2")
    assert alerted["margin_threshold"] == 2 and alerted["collapse_step"] > 2
    assert (alerted["steps"], alerted["collapse_step"]) == (plain["steps"], plain["collapse_step"])
