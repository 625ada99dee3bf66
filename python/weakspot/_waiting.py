"""Waiting for compiled code, which runs on other threads and without the GIL."""

import contextlib
import time
from collections.abc import Callable
from typing import Any

from . import _native
from ._errors import Note, WeakspotError, warn
from ._flags import in_python

#: Seconds between looks at Ctrl-C and at progress.
POLL = 0.05

#: Seconds that cancelled work gets to hand over its best so far. After that it ends unwatched.
GRACE = 2.0

Progress = Callable[[str, int, int], object]


class CutShort(KeyboardInterrupt):
    """Ctrl-C, after which the call still ended with `outcome`."""

    def __init__(self, outcome: Any) -> None:
        super().__init__()
        self.outcome = outcome


def report(call: _native.Call, progress: Progress | None) -> None:
    if progress and (news := call.progress()):
        progress(*news)


def finish(call: _native.Call, progress: Progress | None = None, serve: Callable[[Any], None] | None = None) -> Any:
    """What `call` ends with. Meanwhile `serve` gets its requests. Any exception cancels it."""
    try:
        while True:
            event = call.wait(POLL)
            report(call, progress)
            if isinstance(event, _native.Caution):
                warn([in_python(event.text)], Note)
            elif serve and _is_request(event):
                serve(event)
            elif event is not None:
                return event
    except KeyboardInterrupt:
        call.cancel()
        if (outcome := _last_words(call)) is not None:
            raise CutShort(outcome) from None
        raise
    finally:
        call.cancel()


def _is_request(event: object) -> bool:
    return isinstance(event, _native.Caution | _native.Question | _native.Batch)


def _last_words(call: _native.Call) -> Any:
    deadline = time.monotonic() + GRACE
    with contextlib.suppress(WeakspotError, RuntimeError):
        while time.monotonic() < deadline:
            if (event := call.wait(POLL)) is not None and not _is_request(event):
                return event
    return None
