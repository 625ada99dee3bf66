"""One run of a command: its networks, and its keywords with Python's objects among them."""

import contextlib
import json
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from . import _native
from ._errors import Interrupted, InvalidInputError, Note, RunFailed, warn
from ._flags import Flags, in_python
from ._graph import READING, Graph, as_graph
from ._model import Model
from ._results import listed
from ._sources import library_of
from ._values import by_node
from ._waiting import CutShort, Progress, finish


class Request:
    """Objects that stand for files are written to a scratch folder, so that the command's readers check them too."""

    def __init__(self, command: str, options: Mapping[str, Any]) -> None:
        self.flags, self.options = Flags(command), dict(options)
        self.progress: Progress | None = self.options.pop("progress", None)
        self.flags.check(self.options)
        self.graphs: dict[str, Graph] = {}
        self._cleanup = contextlib.ExitStack()
        self._folder: Path | None = None

    def add(self, source: Any, name: str | None = None) -> Graph:
        """Adds a network, under a name of its own."""
        graph = as_graph(source, self.options)
        first = name = name or graph.name
        while name in self.graphs:
            name = f"{first} {len(self.graphs) + 1}" if name == first else f"{name}'"
        self.graphs[name] = graph
        return graph

    @property
    def networks(self) -> dict[str, _native.Network]:
        return {name: graph._network for name, graph in self.graphs.items()}

    def scratch(self, name: str) -> Path:
        """A path that lasts until the command ends."""
        self._folder = self._folder or Path(
            self._cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        )
        return self._folder / name

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        with self._cleanup, self.flags.as_keywords(self._reword):
            yield

    def arguments(self, *more: str) -> list[str]:
        options = {key: self._as_file(key, value) for key, value in self.options.items() if key not in READING}
        return [*self.flags.spell(options), *more, *(["--", *self.graphs] if self.graphs else [])]

    def shown(self, arguments: list[str]) -> list[str]:
        """For a report: the same run as a command line, in which each object is a file named after its keyword."""
        reading = self.flags.spell({key: value for key, value in self.options.items() if key in READING})
        words = [word.replace("\0", "") for word in [*reading, *arguments[1:]]]
        return [self.unscratched(word).encode(errors="replace").decode() for word in words]

    def tell(self, answer: _native.Answer) -> None:
        if not self.options.get("quiet"):
            warn(map(self._reword, answer.notes), Note)
        warn(map(self._reword, answer.errors), RunFailed)

    def run(
        self,
        make: Callable[[_native.Answer], Any],
        serve: Callable[[_native.Call, Any], None] | None = None,
        has_workers: bool = False,
    ) -> Any:
        """What `make` makes of the answer, while the scratch folder still exists."""
        with self.running():
            arguments = self.arguments()
            call = _native.Call.command(arguments, self.shown(arguments), self.networks, has_workers)
            try:
                answer = finish(call, self.progress, (lambda request: serve(call, request)) if serve else None)
            except CutShort as cut:
                raise Interrupted(make(cut.outcome)) from KeyboardInterrupt()
            self.tell(answer)
            return make(answer)

    def unscratched(self, text: str) -> str:
        return text.replace(f"{self._folder}{os.sep}", "") if self._folder else text

    def _reword(self, text: str) -> str:
        return in_python(self.unscratched(text))

    def _as_file(self, keyword: str, value: Any) -> Any:
        if value is None or isinstance(value, str | os.PathLike):
            return value
        if keyword in ("model", "like"):
            models = [value] if isinstance(value, Model) else value
            return [self._saved(model, f"{keyword}-{number}") for number, model in enumerate(models, 1)]
        is_about_edges = self.options.get("remove") == "edges" and keyword != "weight"
        content: object
        if (keyword == "candidates" and bool(self.graphs)) or (
            is_about_edges and keyword in ("cost", "protect", "start", "order")
        ):
            content = self._links(listed(value), keyword)
        elif keyword in ("cost", "weight"):
            content = self._amounts(value, keyword)
        elif keyword in ("protect", "start", "order"):
            content = [self._label(node) for node in _nodes(listed(value), keyword)]
        else:
            return value
        self.scratch(keyword).write_text(json.dumps(content), encoding="ascii")
        return self.scratch(keyword)

    def _saved(self, model: Any, name: str) -> Any:
        if not isinstance(model, Model):
            return model
        model.save(self.scratch(name))
        return self.scratch(name)

    def _label(self, node: Any) -> str:
        graphs = self.graphs.values()
        return next((graph._label(node) for graph in graphs if node in graph._own_labels), str(node))

    def _amounts(self, values: Any, keyword: str) -> dict[str, str]:
        if hasattr(values, "items") and "rustworkx" not in library_of(values):
            amounts = {self._label(node): str(value) for node, value in values.items()}
            if len(amounts) < len(values):
                raise InvalidInputError(f"{keyword}: a node is listed twice")
            return amounts
        graph, *others = self.graphs.values()
        if others:
            raise InvalidInputError(f"with several networks, {keyword} must be a mapping or name an attribute")
        return dict(zip(graph._network.labels(), map(str, by_node(graph, values, keyword)), strict=True))

    def _links(self, links: Any, keyword: str) -> dict[str, Any]:
        rows = [(*pair, cost) for pair, cost in links.items()] if isinstance(links, Mapping) else _rows(links, keyword)
        if (widths := {len(row) for row in rows}) - {2, 3} or len(widths) > 1:
            raise InvalidInputError(f"{keyword} must be pairs of nodes, all with a cost or all without")
        costs = [str(row[2]) for row in rows] if widths == {3} else None
        return {"removals": [[self._label(end) for end in row[:2]] for row in rows], "costs": costs}


def _nodes(nodes: Any, keyword: str) -> Iterable[Any]:
    # Iterating over scores would give their nodes in no useful order.
    if not isinstance(nodes, Iterable) or isinstance(nodes, Mapping):
        raise TypeError(f"{keyword} must list nodes, and not be a {type(nodes).__name__}")
    return nodes


def _rows(links: Any, keyword: str) -> list[Any]:
    rows = list(links.itertuples(index=False) if hasattr(links, "itertuples") else links)
    if any(isinstance(row, str) or not hasattr(row, "__len__") for row in rows):
        raise InvalidInputError(f"{keyword} must be pairs of nodes")
    return rows
