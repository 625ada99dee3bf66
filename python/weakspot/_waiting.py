"""Waiting for compiled code, which runs on other threads and without the GIL."""

import contextlib
import time
from collections.abc import Callable
from typing import Any

from . import _native
from ._errors import Note, WeakspotError, warn

#: Seconds between looks at Ctrl-C and at progress.
POLL = 0.05

#: Seconds that cancelled work gets to hand over its best so far. After that, nobody waits for it.
WAIT_AFTER_CANCELLING = 2.0

Progress = Callable[[str, int, int], object]


class InterruptedWithResult(KeyboardInterrupt):
    """Ctrl-C, after which the call still ended with `result`."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


def report_progress(call: _native.Call, progress: Progress | None) -> None:
    if progress and (latest := call.progress()):
        progress(*latest)


def finish(call: _native.Call, progress: Progress | None = None, serve: Callable[[Any], None] | None = None) -> Any:
    """What `call` ends with. Meanwhile `serve` gets its requests. Any exception cancels it."""
    try:
        while True:
            event = call.wait(POLL)
            report_progress(call, progress)
            if isinstance(event, _native.SlowWork):
                warn([event.text], Note)
            elif serve and _is_request(event):
                serve(event)
            elif event is not None:
                return event
    except KeyboardInterrupt:
        call.cancel()
        if (result := _result_after_cancelling(call)) is not None:
            raise InterruptedWithResult(result) from None
        raise
    finally:
        call.cancel()


def _is_request(event: object) -> bool:
    return isinstance(event, _native.SlowWork | _native.RankingRequest | _native.Batches)


def _result_after_cancelling(call: _native.Call) -> Any:
    deadline = time.monotonic() + WAIT_AFTER_CANCELLING
    with contextlib.suppress(WeakspotError, RuntimeError):
        while time.monotonic() < deadline:
            if (event := call.wait(POLL)) is not None and not _is_request(event):
                return event
    return None
