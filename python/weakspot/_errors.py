"""Exceptions and warnings."""

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any

PICKLE_VERSION = 1


class WeakspotError(Exception):
    """The base of every error about a network, a file or an option."""


class InvalidInputError(WeakspotError, ValueError):
    """A network, an option or a combination of them cannot be used."""


class FormatError(InvalidInputError):
    """A file's content is not what its format requires. `path` names it, and `line` counts from 1 or is None."""

    def __init__(self, message: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.path, self.line = path, line


class FileError(WeakspotError, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file does not exist."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped the optimiser or `harden`. `result` is the best that it had found."""

    def __init__(self, result: Any) -> None:
        super().__init__("the best result so far is this exception's .result")
        self.result = result


class Note(UserWarning):
    """Something was dropped or assumed. `quiet=True` silences these."""


class RunFailed(UserWarning):
    """A run of a comparison failed or timed out. The others are still reported."""


def warn(messages: Iterable[str], category: type[Warning]) -> None:
    """Warns at the first line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    for message in messages:
        # Labels come from users' files, and must not steer a terminal.
        warnings.warn("".join(c if c.isprintable() else ascii(c)[1:-1] for c in message), category, stacklevel=level)


def check_version(state: dict[str, Any]) -> None:
    """Refuses a pickle from a later release rather than misreading it."""
    if state["version"] != PICKLE_VERSION:
        raise FormatError(f"the pickle has format version {state['version']}, and this weakspot reads {PICKLE_VERSION}")
