"""Studies on executors give the serial result, and send each graph once."""

import logging
import multiprocessing
import os
import pickle
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import pytest
from distributed import Client, LocalCluster

import weakspot

NETWORKS = {"random": nx.gnm_random_graph(900, 2000, seed=0), "hubs": nx.barabasi_albert_graph(800, 2, seed=0)}
STUDY = {"methods": ["auto", "corehd", "gdm", {"mine": nx.degree}], "repeats": 3, "rewirings": 3, "effort": "fast"}
GRID = {"architectures": ["5/5", "6/5", "5x2/5"], "mix": ["sparse", "dense"], "epochs": 2, "synthetic": 8, "keep": 2}


@pytest.fixture(scope="module")
def serial(untimed):
    return untimed(weakspot.compare(NETWORKS, **STUDY).to_dict())


@pytest.fixture
def client():
    settings = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **settings) as cluster,
        Client(cluster) as client,
    ):
        yield client


class Counting(Executor):
    """Works at once, and adds up what it would have sent. If `is_remote`, its workers see none of our files."""

    _max_workers = 2

    def __init__(self, is_remote):
        self.is_remote, self.sent, self.tasks = is_remote, 0, 0

    def submit(self, function, *arguments):
        self.sent, self.tasks = self.sent + len(pickle.dumps(arguments)), self.tasks + 1
        version, graphs, tasks = arguments
        if self.is_remote and isinstance(graphs, str):
            graphs += "-elsewhere"
        future = Future()
        future.set_result(function(version, graphs, tasks))
        return future


@pytest.mark.parametrize("start", [None, "fork", "spawn"])
def test_the_standard_executors(start, serial, untimed):
    pool = ProcessPoolExecutor(2, multiprocessing.get_context(start)) if start else ThreadPoolExecutor(2)
    with pool:
        assert untimed(weakspot.compare(NETWORKS, **STUDY, executor=pool).to_dict()) == serial


@pytest.mark.parametrize(("is_remote", "copies"), [(False, 0), (True, 2)])
def test_a_graph_is_not_sent_with_each_task(is_remote, copies, untimed):
    graph, executor = weakspot.Graph(nx.gnm_random_graph(30_000, 60_000, seed=0)), Counting(is_remote)
    found = weakspot.compare(graph, "random", repeats=20, executor=executor)
    assert untimed(found.to_dict()) == untimed(weakspot.compare(graph, "random", repeats=20).to_dict())
    # An edge takes seven bytes.
    assert executor.tasks >= 20 and round(executor.sent / (7 * graph.num_edges)) == copies


def test_a_journal_spares_the_workers(tmp_path):
    executors = [Counting(False), Counting(False)]
    for executor in executors:
        weakspot.compare(NETWORKS, "degree", executor=executor, journal=tmp_path / "journal", quiet=True)
    assert [executor.tasks for executor in executors] == [2, 0]


def test_dask_survives_the_loss_of_a_worker(client, serial, untimed):
    killed = []

    def kill_one(stage, done, total):
        if 0 < done < total // 2 and not killed:
            holders = [
                worker for key, workers in client.who_has().items() if key.startswith("hold") for worker in workers
            ]
            killed.append(processes[holders[0]])
            os.kill(killed[0], signal.SIGKILL)

    processes = client.run(os.getpid)
    found = weakspot.compare(NETWORKS, **STUDY, executor=client.get_executor(), progress=kill_one)
    assert len(processes) == 2 and len(killed) == 1
    assert untimed(found.to_dict()) == serial


def test_a_training_grid_on_dask(client):
    found = weakspot.train(**GRID, validate=NETWORKS, executor=client)
    expected = weakspot.train(**GRID, validate=NETWORKS)
    assert (found.models, found.ratios, found.trained) == (expected.models, expected.ratios, 6)
    model, graph = found.models[0], weakspot.Graph(NETWORKS["hubs"])
    assert client.submit(weakspot.dismantle, graph, model=model).result() == weakspot.dismantle(graph, model=model)
