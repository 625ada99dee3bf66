"""Errands on an executor, with each parcel's graphs sent once rather than with every errand."""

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

#: A parcel's position, and those of some of its errands.
Share = tuple[int, list[int]]


def perform(version: str, graphs: bytes | str, errands: list[bytes]) -> list[bytes] | None:
    """Runs on a worker. `graphs` may be the path of a file that holds them; if it is not here, the answer is None."""
    if version != _native.VERSION:
        raise WeakspotError(f"a worker has weakspot {_native.VERSION}, and the caller has {version}")
    if isinstance(graphs, str):
        try:
            graphs = Path(graphs).read_bytes()
        except OSError:
            return None
    return [finish(_native.Call.perform(graphs, errand)) for errand in errands]


def keep(graphs: bytes) -> bytes:
    """A Dask task whose result the errands depend on. Unlike scattered data, it survives the loss of a worker."""
    return graphs


def check_executor(executor: Any) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask client, not {type(executor).__name__}"
        )


def distribute(batch: _native.Batch, executor: Any, meanwhile: Callable[[], None]) -> None:
    """Answers every errand of `batch`. An exception, Ctrl-C included, cancels those that have not begun."""
    with contextlib.ExitStack() as cleanup:
        _Distribution(batch, executor, cleanup).run(meanwhile)


class _Distribution:
    def __init__(self, batch: _native.Batch, executor: Any, cleanup: contextlib.ExitStack) -> None:
        self.batch, self.parcels, self.cleanup = batch, batch.take(), cleanup
        is_dask = "distributed" in library_of(executor)
        self.client: Any = getattr(executor, "_client", executor) if is_dask else None
        self.executor = executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
        self.pending: dict[Future[Any], Share] = {}
        self.done: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
        #: Errands whose worker could not see the file.
        self.strays: dict[int, list[int]] = {}

    def run(self, meanwhile: Callable[[], None]) -> None:
        places = [self.place(graphs) if errands else b"" for graphs, errands in self.parcels]
        self.cleanup.callback(lambda: [future.cancel() for future in self.pending])
        for parcel, (_, errands) in enumerate(self.parcels):
            for errand in range(len(errands)):
                self.submit(places[parcel], (parcel, [errand]))
        self.collect(meanwhile)
        # Workers on other machines get the graphs with one share of the errands each.
        workers = getattr(self.executor, "num_workers", None) or getattr(self.executor, "_max_workers", None) or 1
        for parcel, strays in self.strays.items():
            for first in range(min(workers, len(strays))):
                self.submit(self.parcels[parcel][0], (parcel, strays[first::workers]))
        self.collect(meanwhile)

    def place(self, graphs: bytes) -> Any:
        """Puts `graphs` where the workers can get them, and returns what an errand needs to find them."""
        if self.client:
            return self.client.submit(keep, graphs, pure=False)
        if isinstance(self.executor, ThreadPoolExecutor):
            return graphs
        folder = self.cleanup.enter_context(tempfile.TemporaryDirectory(prefix="weakspot-", ignore_cleanup_errors=True))
        # The name must not exist on any other machine.
        path = Path(folder, os.urandom(16).hex())
        path.write_bytes(graphs)
        return str(path)

    def submit(self, graphs: Any, share: Share) -> None:
        errands = [self.parcels[share[0]][1][errand] for errand in share[1]]
        future = self.executor.submit(perform, _native.VERSION, graphs, errands)
        self.pending[future] = share
        future.add_done_callback(self.done.put)

    def collect(self, meanwhile: Callable[[], None]) -> None:
        while self.pending:
            meanwhile()
            try:
                future = self.done.get(timeout=POLL)
            except queue.Empty:
                continue
            parcel, errands = self.pending.pop(future)
            if (answers := future.result()) is None:
                self.strays.setdefault(parcel, []).extend(errands)
            for errand, answer in zip(errands, answers or [], strict=False):
                self.batch.reply(parcel, errand, answer)
