"""Keywords as flags of the command, which alone knows their defaults and checks their values."""

import contextlib
import difflib
import os
import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

import numpy as np

from . import _native
from ._errors import WeakspotError

#: Flags that choose what is printed, or that a method of `Monitor` stands for.
_NOT_KEYWORDS = {"help", "json", "csv", "latex", "summary", "no_header", "removed", "attack", "stop_on_alert"}

#: Flags that are repeated for several values, where the others take a list with commas.
_REPEATED = {"model", "validate", "like"}

Documented = TypeVar("Documented")


def _flags_of(command: str) -> dict[str, tuple[str, bool]]:
    flags = {name.replace("-", "_"): (text, takes_value) for name, text, takes_value in _native.flags(command)}
    return {name: flag for name, flag in flags.items() if name not in _NOT_KEYWORDS}


_FLAGS = {
    command: _flags_of(command)
    for command in ("dismantle", "evaluate", "rank", "compare", "harden", "train", "warn", "info")
}


def _keyword(match: re.Match[str]) -> str:
    name = match[2].replace("-", "_")
    return "header=False" if name == "no_header" else name


def in_python(text: str) -> str:
    """`text` with each flag, such as `--target-size <K>`, as its keyword. Quoted labels stay as they are."""
    parts = re.split(r'("(?:[^"\\]|\\.)*")', text)
    parts[::2] = [
        re.sub(r"(?<![\w/-])('?)--([a-z][a-z-]*)(?: <[^>]*>(?:\.\.\.)?)?\1", _keyword, part) for part in parts[::2]
    ]
    return "".join(parts)


class Flags:
    """The flags of one command."""

    def __init__(self, command: str) -> None:
        self.command, self.known = command, _FLAGS[command]

    def check(self, keywords: Iterable[str]) -> None:
        for keyword in keywords:
            if keyword not in self.known:
                close = difflib.get_close_matches(keyword, self.known, n=1)
                raise TypeError(
                    f"unexpected keyword {keyword!r}" + "".join(f"; did you mean {name!r}?" for name in close)
                )

    def spell(self, options: Mapping[str, Any]) -> list[str]:
        """The command and its flags. A value of None leaves the default."""
        return [
            self.command,
            *(word for key, value in options.items() if value is not None for word in self._words(key, value)),
        ]

    def _words(self, keyword: str, value: Any) -> list[str]:
        flag = "--" + keyword.replace("_", "-")
        if not self.known[keyword][1]:
            if value not in (True, False):
                raise TypeError(f"{keyword} must be True or False, not {value!r}")
            return [flag] if value else ["--no-header"] if keyword == "header" else []
        is_one = isinstance(value, str | os.PathLike) or not isinstance(value, Iterable)
        values = [_word(item) for item in ([value] if is_one else value)]
        return [f"{flag}={word}" for word in (values if keyword in _REPEATED else [",".join(values)])]

    @contextlib.contextmanager
    def as_keywords(self, reword: Callable[[str], str] = in_python) -> Iterator[None]:
        """Makes errors speak of keywords."""
        try:
            yield
        except WeakspotError as error:
            error.args = (reword(str(error)),)
            raise


def _word(value: Any) -> str:
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)


def documented(command: str, omitted: Iterable[str] = ()) -> Callable[[Documented], Documented]:
    """Appends the help of the command's flags to a docstring."""

    def document(target: Documented) -> Documented:
        lines = [
            textwrap.fill(f"{name}: {in_python(text)}", 116, initial_indent="    ", subsequent_indent="        ")
            for name, (text, _) in _FLAGS[command].items()
            if name not in omitted
        ]
        first, _, rest = (target.__doc__ or "").partition("\n")
        target.__doc__ = "\n".join([first, textwrap.dedent(rest).rstrip(), "", "Keywords:", *lines])
        return target

    return document
