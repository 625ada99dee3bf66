"""A user's own methods in a comparison."""

import time
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _native
from ._errors import InvalidInputError
from ._graph import Graph
from ._values import by_node

#: A method's name, and whether it is the user's own.
Entry = tuple[str, bool]


class Methods:
    """All the methods of a comparison, with the user's scores and scoring functions by name."""

    def __init__(self, methods: Any) -> None:
        self.scorers: dict[str, Any] = {}
        self.entries: list[Entry] = []
        #: Each network's name, its graph, and the object that a scoring function gets.
        self.networks: list[tuple[str, Graph, Any]] = []
        for method in [methods] if isinstance(methods, str | Mapping) or callable(methods) else methods:
            if isinstance(method, str):
                self._add_built_in(method)
            elif isinstance(method, Mapping):
                for name, scorer in method.items():
                    if isinstance(scorer, str) and scorer == name:
                        self._add_built_in(scorer)
                    else:
                        self._add(name, scorer)
            elif callable(method):
                name = getattr(getattr(method, "func", method), "__name__", "function").strip("<>")
                self._add(f"{name} {len(self.scorers) + 1}" if name in self.scorers else name, method)
            else:
                raise TypeError(f"a method is a name, a function or {{name: scores}}, not {type(method).__name__}")
        built_in = {name.strip() for name, is_custom in self.entries if not is_custom}
        if clash := built_in & self.scorers.keys():
            raise InvalidInputError(f"two methods are called {min(clash)!r}; name yours with {{name: scores}}")

    def _add_built_in(self, names: str) -> None:
        self.entries.extend((name, False) for name in names.split(","))

    def _add(self, name: object, scorer: Any) -> None:
        if not isinstance(name, str) or "," in name or name in self.scorers or isinstance(scorer, str | int | float):
            raise InvalidInputError("give scores as {name: scores}, each under a name of its own without a comma")
        self.scorers[name] = scorer
        self.entries.append((name, True))

    def entry(self, method: Any) -> Entry:
        """The entry of `method`, which is a name or one of the functions."""
        own = (name for name, scorer in self.scorers.items() if scorer is method or name == method)
        return next(((name, True) for name in own), (str(method), False))

    def rank(self, request: _native.RankingRequest) -> None:
        """Replies with the ranking that one of the user's methods gives."""
        (name, graph, source), scores = self.networks[request.network], self.scorers[request.method]
        seconds = 0.0
        if callable(scores):
            rewired = request.rewired
            subject = source if rewired is None else graph._with_ends(rewired)
            began = time.perf_counter()
            scores = scores(subject)
            seconds = time.perf_counter() - began
        numbers = by_node(graph, scores, f"the scores of {request.method} for {name}")
        request.reply(np.argsort(-numbers, kind="stable").astype(np.uint32).tobytes(), seconds)
