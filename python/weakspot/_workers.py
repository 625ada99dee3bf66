"""Tasks on an executor, with each batch's graphs sent once rather than with every task."""

import contextlib
import os
import queue
import tempfile
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from . import _native
from ._errors import WeakspotError
from ._sources import library_of
from ._waiting import POLL, finish

#: A batch's position, and those of some of its tasks.
Share = tuple[int, list[int]]


def run_tasks(version: str, graphs: bytes | str, tasks: list[bytes]) -> list[bytes] | None:
    """Runs on a worker. `graphs` may be the path of a file that holds them; if it is not here, the result is None."""
    if version != _native.VERSION:
        raise WeakspotError(f"a worker has weakspot {_native.VERSION}, and the caller has {version}")
    if isinstance(graphs, str):
        try:
            graphs = Path(graphs).read_bytes()
        except OSError:
            return None
    return [finish(_native.run_task(graphs, task)) for task in tasks]


def hold(graphs: bytes) -> bytes:
    """A Dask task whose result the tasks depend on. Unlike scattered data, it survives the loss of a worker."""
    return graphs


def check_executor(executor: Any) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask client, not {type(executor).__name__}"
        )


def distribute(request: _native.Batches, executor: Any, while_waiting: Callable[[], None]) -> None:
    """Runs every task of `request`. An exception, Ctrl-C included, cancels those that have not begun."""
    with contextlib.ExitStack() as cleanup:
        _Distribution(request, executor, cleanup).run(while_waiting)


class _Distribution:
    def __init__(self, request: _native.Batches, executor: Any, cleanup: contextlib.ExitStack) -> None:
        self.request, self.batches, self.cleanup = request, request.take(), cleanup
        is_dask = "distributed" in library_of(executor)
        self.client: Any = getattr(executor, "_client", executor) if is_dask else None
        self.executor = executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
        self.pending: dict[Future[Any], Share] = {}
        self.done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        #: Tasks whose worker could not see the file.
        self.unreached: dict[int, list[int]] = {}

    def run(self, while_waiting: Callable[[], None]) -> None:
        places = [self.place(graphs) if tasks else b"" for graphs, tasks in self.batches]
        self.cleanup.callback(lambda: [future.cancel() for future in self.pending])
        for batch, (_, tasks) in enumerate(self.batches):
            for task in range(len(tasks)):
                self.submit(places[batch], (batch, [task]))
        self.collect(while_waiting)
        # Workers on other machines get the graphs with one share of the tasks each.
        workers = getattr(self.executor, "num_workers", None) or getattr(self.executor, "_max_workers", None) or 1
        for batch, unreached in self.unreached.items():
            for first in range(min(workers, len(unreached))):
                self.submit(self.batches[batch][0], (batch, unreached[first::workers]))
        self.collect(while_waiting)

    def place(self, graphs: bytes) -> Any:
        """Puts `graphs` where the workers can get them, and returns what a task needs to find them."""
        if self.client:
            return self.client.submit(hold, graphs, pure=False)
        if isinstance(self.executor, ThreadPoolExecutor):
            return graphs
        folder = self.cleanup.enter_context(tempfile.TemporaryDirectory(prefix="weakspot-", ignore_cleanup_errors=True))
        # The name must not exist on any other machine.
        path = Path(folder, os.urandom(16).hex())
        path.write_bytes(graphs)
        return str(path)

    def submit(self, graphs: Any, share: Share) -> None:
        tasks = [self.batches[share[0]][1][task] for task in share[1]]
        future = self.executor.submit(run_tasks, _native.VERSION, graphs, tasks)
        self.pending[future] = share
        future.add_done_callback(self.done.put)

    def collect(self, while_waiting: Callable[[], None]) -> None:
        while self.pending:
            while_waiting()
            try:
                future = self.done.get(timeout=POLL)
            except queue.Empty:
                continue
            batch, tasks = self.pending.pop(future)
            if (results := future.result()) is None:
                self.unreached.setdefault(batch, []).extend(tasks)
            for task, result in zip(tasks, results or [], strict=False):
                self.request.reply(batch, task, result)
