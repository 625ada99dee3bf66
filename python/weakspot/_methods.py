"""A user's own methods in a comparison."""

import time
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _native
from ._errors import InvalidInputError
from ._graph import Graph
from ._values import by_node

#: Marks a name as the user's. No command line can hold it.
_OWN = "\0"


class Rivals:
    """Scores and scoring functions by name, and the list of all methods as the command takes it."""

    def __init__(self, methods: Any) -> None:
        self.scorers: dict[str, Any] = {}
        self.methods: list[str] = []
        #: By name, each network as a graph and as the user passed it.
        self.networks: dict[str, tuple[Graph, Any]] = {}
        for method in [methods] if isinstance(methods, str | Mapping) or callable(methods) else methods:
            if isinstance(method, str):
                self.methods.append(method)
            elif isinstance(method, Mapping):
                for name, scorer in method.items():
                    if isinstance(scorer, str) and scorer == name:
                        self.methods.append(scorer)
                    else:
                        self._add(name, scorer)
            elif callable(method):
                name = getattr(getattr(method, "func", method), "__name__", "function").strip("<>")
                self._add(f"{name} {len(self.scorers) + 1}" if name in self.scorers else name, method)
            else:
                raise TypeError(f"a method is a name, a function or {{name: scores}}, not {type(method).__name__}")
        built_in = {name.strip() for method in self.methods for name in method.split(",")}
        if clash := built_in & self.scorers.keys():
            raise InvalidInputError(f"two methods are called {min(clash)!r}; name yours with {{name: scores}}")

    def _add(self, name: object, scorer: Any) -> None:
        if not isinstance(name, str) or "," in name or name in self.scorers or isinstance(scorer, str | int | float):
            raise InvalidInputError("give scores as {name: scores}, each under a name of its own without a comma")
        self.scorers[name] = scorer
        self.methods.append(_OWN + name)

    def named(self, method: Any) -> Any:
        """`method`, a name or one of the functions, as the command takes it."""
        own = (name for name, scorer in self.scorers.items() if scorer is method or name == method)
        return next((_OWN + name for name in own), method)

    def answer(self, question: _native.Question) -> None:
        (graph, source), scores = self.networks[question.network], self.scorers[question.method]
        seconds = 0.0
        if callable(scores):
            rewired = question.rewired
            subject = source if rewired is None else graph._with_ends(rewired)
            began = time.perf_counter()
            scores = scores(subject)
            seconds = time.perf_counter() - began
        numbers = by_node(graph, scores, f"the scores of {question.method} for {question.network}")
        question.reply(np.argsort(-numbers, kind="stable").astype(np.uint32).tobytes(), seconds)
