"""The measure `pairs` through every function, against the paths that NetworkX finds."""

from itertools import combinations

import networkx as nx
import pandas as pd
import pytest

import weakspot

KARATE = nx.Graph(nx.karate_club_graph().edges)
PEOPLE = {node: 1 + node % 4 / 2 for node in KARATE}
PAIRS = {"measure": "pairs", "quiet": True}


def pairs(graph, nodes=(), edges=(), weight=None):
    reached = nx.all_pairs_shortest_path_length(nx.restricted_view(graph, nodes, edges))
    return sum(weight[a] * weight[b] if weight else 1 for a, others in reached for b in others if a < b)


@pytest.mark.parametrize("weight", [None, PEOPLE])
@pytest.mark.parametrize("remove", ["nodes", "edges"])
def test_a_run_counts_its_pairs_and_ends_at_a_tenth_of_them(remove, weight, tmp_path):
    options = PAIRS | {"remove": remove, "weight": weight}
    result = weakspot.dismantle(KARATE, effort="fast", output=tmp_path / "order.csv", **options)
    steps = range(len(result.removals) + 1)
    expected = [pairs(KARATE, weight=weight, **{remove: result.removals[:step]}) for step in steps]
    assert (result.measure, [result.initial_value, *result.values]) == ("pairs", expected)
    assert (
        expected[-1] <= result.target_size == pytest.approx(expected[0] / 10, abs=1.25)
        and expected[-2] > expected[0] / 10
    )
    assert list(result.to_pandas()["pairs"]) == list(pd.read_csv(tmp_path / "order.csv")["pairs"]) == expected[1:]
    assert weakspot.evaluate(KARATE, result, **options).auc == result.auc
    assert "cuts the connected pairs" in repr(result)


@pytest.mark.parametrize("seed", range(6))
def test_the_exact_method_leaves_the_fewest_pairs(seed):
    graph = nx.gnm_random_graph(13, 20, seed)
    result = weakspot.dismantle(graph, "exact", budget=3, protect=[0], **PAIRS)
    assert result.values[-1] == min(pairs(graph, nodes) for nodes in combinations(range(1, 13), 3))


def test_the_exact_method_refuses_a_network_that_is_too_large():
    with pytest.raises(weakspot.InvalidInputError, match="pairs with up to 20 nodes that can fail, .* has 34"):
        weakspot.dismantle(KARATE, "exact", **PAIRS)


def test_reinsertion_leaves_no_removal_that_could_be_spared():
    result = weakspot.dismantle(KARATE, "random", reinsert=True, objective="removals", target=0.3, **PAIRS)
    for spared in result.removals:
        assert pairs(KARATE, set(result.removals) - {spared}) > result.target_size


@pytest.mark.parametrize("weight", [None, PEOPLE])
def test_the_monitor_collapses_at_half_of_the_pairs(weight):
    monitor, failures = weakspot.Monitor(KARATE, effort="fast", weight=weight, **PAIRS), [5, 0, 33, 32, 2]
    monitor.follow(failures)
    level = pairs(KARATE, weight=weight) / 2
    for step, reading in enumerate(monitor.readings):
        assert reading.pairs == pairs(KARATE, failures[:step], weight=weight)
        assert ("collapse" in reading.alerts) == (reading.pairs <= level + 0.5)
        assert pairs(KARATE, failures[:step] + reading.critical, weight=weight) <= level + 0.5
    assert list(monitor.to_pandas()["pairs"]) == [reading.pairs for reading in monitor.readings]
    assert monitor.summary().measure == "pairs" and "connected pairs" in repr(monitor)


def test_a_comparison_keeps_the_pairs_apart_from_the_largest_component(tmp_path):
    def compared(**options):
        return weakspot.compare(KARATE, "degree", budget=3, journal=tmp_path / "runs", quiet=True, **options)

    by_size, [row] = compared().to_pandas(), compared(measure="pairs").to_pandas().to_dict("records")
    result = weakspot.dismantle(KARATE, "degree", budget=3, **PAIRS)
    assert (row["final_pairs"], row["final_lcc"]) == (pairs(KARATE, result.removals), result.lcc[-1])
    assert "final_pairs" not in by_size and row["auc"] == result.budget_auc != by_size["auc"][0]
    assert "final pairs" in repr(compared(measure="pairs"))


def test_a_plan_is_judged_by_an_attack_on_the_pairs():
    plan = weakspot.harden(KARATE, nodes=2, effort="fast", **PAIRS)
    attack = weakspot.dismantle(KARATE, protect=plan, effort="fast", seed=1, **PAIRS)
    assert plan.measure == "pairs" and plan.auc_before < plan.auc_after == attack.auc
