"""The command line that a report shows as the way to repeat a call. Nothing runs or parses it."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

#: Flags that take no value.
SWITCHES = frozenset({"header", "two_mode", "reinsert", "robustness", "no_margin", "prove", "quiet"})

#: Keywords whose objects stand for files.
_FILES = frozenset(
    {
        "cost",
        "weight",
        "protect",
        "supply",
        "demand",
        "capacity",
        "start",
        "order",
        "candidates",
        "probability",
        "node_table",
    }
)


def command_line(command: str, options: Mapping[str, Any], networks: Iterable[str]) -> list[str]:
    """The arguments of the same run, in which each object is a file that is named after its keyword."""
    flags = [word for keyword, value in options.items() if value is not None for word in _words(keyword, value)]
    return [word.encode(errors="replace").decode() for word in [command, *flags, "--", *networks]]


def _words(keyword: str, value: Any) -> list[str]:
    flag = "--" + keyword.replace("_", "-")
    if keyword in SWITCHES:
        return [flag] if value else ["--no-header"] if keyword == "header" else []
    if keyword == "model":
        names = (f"model-{number}" if isinstance(model, bytes) else model for number, model in enumerate(value, 1))
        return [f"{flag}={_text(name)}" for name in names]
    is_object = keyword in _FILES and not isinstance(value, str | os.PathLike)
    return [f"{flag}={keyword if is_object else _text(value)}"]


def _text(value: Any) -> str:
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, list | tuple):
        return ",".join(map(_text, value))
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)
