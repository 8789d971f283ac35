"""Finishing one run while the calling thread stays free to answer Ctrl-C and the clock."""

import threading
import time
from collections.abc import Callable

from dde_cli.engine.search import Run

_TICK_SECONDS = 0.05
_GRACE_SECONDS = 0.5


def watch(run: Run, seconds: float, on_tick: Callable[[], object]) -> None:
    """Returns when the run ends or is interrupted, unless that leaves no solution at all."""
    deadline = time.perf_counter() + seconds
    ended, interrupted = threading.Event(), threading.Event()
    errors: list[Exception] = []

    def work() -> None:
        try:
            while not (run.advance() or interrupted.is_set()):
                pass
        except Exception as error:
            errors.append(error)
        finally:
            ended.set()

    try:
        threading.Thread(target=work, daemon=True).start()
        while not ended.wait(_TICK_SECONDS):
            if time.perf_counter() > deadline:
                run.hurry()
            if run.evaluations:
                on_tick()
    except KeyboardInterrupt:
        interrupted.set()
        run.hurry()
        ended.wait(_GRACE_SECONDS)
        if not run.evaluations:
            raise
    finally:
        interrupted.set()
    if errors:
        raise errors[0]
