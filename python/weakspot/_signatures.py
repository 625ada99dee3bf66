"""Checking and documenting a function's keywords, from their declaration in `_keywords`."""

import difflib
import textwrap
from collections.abc import Callable, Iterable
from typing import TypeVar

Documented = TypeVar("Documented")


def check_keywords(declared: type, keywords: Iterable[str]) -> None:
    """Raises `TypeError` for a keyword that is not `declared`."""
    for keyword in keywords:
        if keyword not in declared.__annotations__:
            close = difflib.get_close_matches(keyword, declared.__annotations__, n=1)
            raise TypeError(f"unexpected keyword {keyword!r}" + "".join(f"; did you mean {name!r}?" for name in close))


def documented(declared: type, **positional: str) -> Callable[[Documented], Documented]:
    """Appends the help of the `positional` arguments, and of the `declared` keywords, to a docstring."""
    keywords = positional | {name: hint.__metadata__[0] for name, hint in declared.__annotations__.items()}

    def document(target: Documented) -> Documented:
        lines = [
            textwrap.fill(f"{name}: {text}", 116, initial_indent="    ", subsequent_indent="        ")
            for name, text in keywords.items()
        ]
        first, _, rest = (target.__doc__ or "").partition("\n")
        target.__doc__ = "\n".join([first, textwrap.dedent(rest).rstrip(), "", "Keywords:", *lines])
        return target

    return document
