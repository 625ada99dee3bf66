"""The demand served, from the command and from Python, recounted with NetworkX's maximum flow."""

import csv
import json
import pickle
import random
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from pytest import approx

import weakspot

EXAMPLES = Path(__file__).parents[1] / "examples"
VALLEY, VILLAGE = EXAMPLES / "valley.m", EXAMPLES / "village.inp"
LINES = ["--remove", "edges"]


@pytest.fixture
def run(binary):
    return lambda *arguments: subprocess.run([binary, *map(str, arguments)], capture_output=True, text=True)


class Tables:
    """A random supply network as a table of links with ids, and a table of nodes."""

    def __init__(self, seed, folder):
        rng = random.Random(seed)
        ends = [*nx.random_labeled_tree(9, seed=seed).edges, *(rng.sample(range(9), 2) for _ in range(5))]
        self.links = {
            f"L{number}": (f"n{a}", f"n{b}", rng.choice([2.5, 10 / 3, 8, 20.1]), rng.choice([1, 1.5, 4]))
            for number, (a, b) in enumerate([*ends, ends[0]])
        }
        self.nodes = {f"n{node}": (rng.choice([0, 0, 0, 30.7]) if node else 40, rng.random() * 9) for node in range(9)}
        self.file, self.table = folder / "links.csv", folder / "nodes.csv"
        with open(self.file, "w") as links, open(self.table, "w") as nodes:
            csv.writer(links).writerows([("id", "from", "to", "rating", "price"), *self.rows(self.links)])
            csv.writer(nodes).writerows([("node", "plant", "load"), *self.rows(self.nodes)])
        self.has_limits, self.links_fail = seed % 3 > 0, seed % 2 == 0
        self.flags = ["--node-table", self.table, "--supply", "plant", "--demand", "load"]
        self.flags += ["--capacity", "rating"] * self.has_limits + LINES * self.links_fail

    @staticmethod
    def rows(table):
        return [(key, *values) for key, values in table.items()]

    def served(self, failed):
        flow = nx.DiGraph()
        flow.add_nodes_from(["source", "sink"])
        for node, (supply, demand) in self.nodes.items():
            if node not in failed:
                flow.add_edges_from([("source", node, {"capacity": supply}), (node, "sink", {"capacity": demand})])
        for link, (a, b, rating, _) in self.links.items():
            if not {link, a, b} & set(failed):
                total = flow.get_edge_data(a, b, {}).get("capacity", 0) + (rating if self.has_limits else 1e3)
                flow.add_edges_from([(a, b), (b, a)], capacity=total)
        return nx.maximum_flow_value(flow, "source", "sink", flow_func=nx.flow.edmonds_karp)


@pytest.mark.parametrize("seed", range(6))
def test_every_command_agrees_with_a_recount_on_tables(seed, command, run, tmp_path):
    tables, saved, proof = Tables(seed, tmp_path), tmp_path / f"saved.{['json', 'csv'][seed // 3]}", tmp_path / "p.json"
    given, key = [tables.file, *tables.flags], "links" if tables.links_fail else "removals"
    everything = tables.links if tables.links_fail else tables.nodes
    result = command("dismantle", *given, "--budget", 2, "-o", saved, "--certificate", proof)
    failed, intact = result[key], tables.served([])
    assert result["values"] == approx([tables.served(failed[: step + 1]) for step in range(len(failed))], abs=1e-9)
    worst = min(map(tables.served, combinations(everything, 2)))
    assert (result["measure"], result["optimal"]) == ("served", True)
    assert (result["initial_value"], result["lost"]) == approx((intact, intact - worst))
    assert command("verify", *given, proof, "--budget", 2)["lower_bound"] == approx(worst, abs=1e-9)
    assert command("evaluate", *given, "--order", saved, "--target-size", 0)[key] == failed

    ranking = command("rank", *given)
    losses = dict(zip(ranking["links" if tables.links_fail else "ranking"], ranking["scores"], strict=True))
    assert losses == approx({one: intact - tables.served([one]) for one in everything}, abs=1e-9)
    auto, chance = command("compare", *given, "--budget", 2, "-m", "auto,random")["results"]
    assert auto["final_served"]["mean"] == approx(worst, abs=1e-9) and chance["final_served"]["mean"] >= worst - 1e-9
    steps = [json.loads(line) for line in run("warn", *given, "--removed", saved, "--json").stdout.splitlines()]
    assert [step["served"] for step in steps] == [result["initial_value"], *result["values"]]
    critical = steps[0]["critical"]
    assert (tables.served(critical or everything) <= intact / 2 + 1e-9) == (critical is not None)


def test_a_case_is_measured_by_what_it_serves_in_its_own_words(run, command, tmp_path):
    done = run("dismantle", VALLEY, *LINES, "--budget", 2, "--prove", "--report", tmp_path / "report.html")
    finding = "Losing these 2 lines cuts 57.5 MW (32.4%) at 4 buses"
    assert f"{finding}.\nThat is proven the worst: no 2 lines can cut more.\n" in done.stdout
    assert "so the measure is served" in done.stderr and finding in (tmp_path / "report.html").read_text()
    assert command("dismantle", VALLEY, "--measure", "lcc")["initial_value"] == 6
    assert command("dismantle", VALLEY, *LINES, "--budget", 2, "--capacity", "none")["lost"] == 42
    assert command("dismantle", VILLAGE, "--budget", 1)["unit"] == "L/s"


def test_a_target_of_nothing_suits_a_file_that_chooses_the_measure(command, tmp_path):
    (tmp_path / "outage.txt").write_text("1\n2\n")
    outage = command("evaluate", VALLEY, "--remove=edges", "--order", tmp_path / "outage.txt", "--target-size=0")
    assert outage["lost"] == 57.5


def test_parallel_links_are_named_by_id_or_by_their_ends_once_for_each(run, command, tmp_path):
    def order(text, *flags):
        (tmp_path / "order").write_text(text)
        return run("evaluate", VALLEY, *LINES, "--order", tmp_path / "order", "--json", *flags)

    for text in ["2\n1\n", "link\n2\n1\n", '["2", 1]', "step,source,target,link\n1,1,2,2\n2,1,2,1\n"]:
        assert json.loads(order(text).stdout)["links"] == ["2", "1"]
    assert json.loads(order("2,1\n1,2\n").stdout)["links"] == ["1", "2"]
    assert 'is several links, with the ids "1", "2"' in order("1,2\n").stderr
    assert 'line 2: "8" is not the id of a link' in order("1\n8\n").stderr
    (tmp_path / "kept").write_text("1,2\n")
    assert not {"1", "2"} & set(command("dismantle", VALLEY, *LINES, "--protect", tmp_path / "kept")["links"])
    (tmp_path / "costs").write_text("link,cost\n" + "".join(f"{link},{link}\n" for link in range(1, 8)))
    assert json.loads(order("7\n3\n", "--cost", tmp_path / "costs").stdout)["spent"] == [7, 10]


def test_files_may_list_only_the_nodes_and_links_that_have_a_value(command, tmp_path):
    files = {"net": "a b\nb c\nb a\nc b\n", "supply": "a,inf\n", "demand": "b,2\nc,5\n", "capacity": "b,c,4\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    flags = [f"--{name}={tmp_path / name}" for name in list(files)[1:]]
    result = command("dismantle", tmp_path / "net", *flags, *LINES, "--budget", 1)
    assert (result["initial_value"], result["removals"], result["affected"]) == (6, [["a", "b"]], ["b", "c"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["dismantle", EXAMPLES / "ieee-118.txt", "--measure=served"], "needs --supply"),
        (["dismantle", VALLEY, "--weight=demand"], "takes no --weight"),
        (["dismantle", VALLEY, "--measure=pairs", "--demand=demand"], "are for the measure served"),
        (["compare", VALLEY, "--rewirings=1"], "the measure served takes none"),
        (["rank", VALLEY, "--time-limit=1"], "takes no start or time limit"),
        (["harden", VALLEY, "--nodes=1", *LINES], "only the kind of thing that fails"),
        (["harden", VALLEY, "--protect-edges=1", "--measure=lcc"], "unless the measure is served"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(arguments, cause, run):
    done = run(*arguments)
    assert done.returncode == 1 and cause in done.stderr


def test_a_stored_certificate_opens_and_is_held_to_the_supply_of_the_file(run, tmp_path):
    stored = Path(__file__).parent / "fixtures" / "valley-certificate-1.json"
    assert "Any 2 line failures leave at least 120 MW served." in run("verify", VALLEY, stored).stdout
    (tmp_path / "weaker.m").write_text(VALLEY.read_text().replace("0.08\t0\t60", "0.08\t0\t30"))
    refusal = run("verify", tmp_path / "weaker.m", stored).stderr
    assert 'the capacity of the link from "1" to "3" is 60, not 30' in refusal


def test_python_keeps_parallel_edges_apart_and_takes_ids():
    graph = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    given = {"supply": {0: 9}, "demand": {1: 5, 2: 1}, "remove": "edges", "quiet": True}
    for network in (
        graph,
        weakspot.Graph(graph, quiet=True),
        pickle.loads(pickle.dumps(weakspot.Graph(graph, quiet=True))),
    ):
        one = weakspot.dismantle(network, budget=1, **given)
        assert (one.removals, one.lost, one.affected) == ([(1, 2)], 1, [2])
    weaker = weakspot.dismantle(graph, budget=1, capacity={"#1": 1, "#2": 6}, **given)
    assert (weaker.links, weaker.lost, list(weaker.to_pandas()["link"])) == (["#2"], 5, ["#2"])
    assert weakspot.evaluate(graph, weaker, capacity={"#1": 1}, **given).lost == 5

    monitor = weakspot.Monitor(VALLEY, remove="edges", quiet=True)
    assert [monitor.fail(1).served, monitor.fail("2").served, monitor.repair(2).served] == [177.5, 120, 177.5]
    plan = weakspot.harden(VALLEY, protect_edges=1, quiet=True)
    assert plan.links[0] not in weakspot.dismantle(VALLEY, remove="edges", protect=plan, quiet=True).links


def test_the_worst_failures_of_real_grids_are_found(binary, shared):
    scorer = shared / "score-supply"
    cases = "case73_ieee_rts,case300_ieee,case500_goc"
    subprocess.run([sys.executable, scorer, "--bin", binary, "--only", cases, "--worst", "1.0"], check=True)
