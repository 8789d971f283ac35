"""Progress in Jupyter. Elsewhere the library is silent."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from dde_cli.common.progress import Progress

_SECONDS_BETWEEN_UPDATES = 0.2
_BAR_LENGTH = 30


class _Line:
    """One line of a cell's output, which is rewritten in place."""

    def __init__(self) -> None:
        self._handle: Any = None
        self._written_at = 0.0

    def show(self, text: str, *, surely: bool = False) -> None:
        if surely or time.monotonic() - self._written_at >= _SECONDS_BETWEEN_UPDATES:
            content, self._written_at = {"text/plain": text}, time.monotonic()
            if self._handle is None:
                display = sys.modules["IPython.display"].display
                self._handle = display(content, raw=True, display_id=True)
            else:
                self._handle.update(content, raw=True)


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython.display" in sys.modules else None
    return hasattr(shell, "kernel")


class _NotebookProgress(Progress):
    def __init__(self) -> None:
        self._line, self._planned, self._note = _Line(), 1, ""

    def note(self, message: str) -> None:
        self._note = message  # other threads' output would land in whichever cell runs last

    @contextmanager
    def watching(self, verb: str, finished: int, planned: int) -> Iterator[None]:
        self._planned = planned
        self.update(finished, 0)
        yield
        self._line.show(self._text(planned, 0), surely=True)

    def update(self, finished: int, under_way: float) -> None:
        self._line.show(
            self._text(finished, under_way) + f"  {self._note}" * (not finished + under_way)
        )

    def _text(self, finished: int, under_way: float) -> str:
        bar = "█" * int(_BAR_LENGTH * (finished + under_way) / self._planned)
        return f"{bar:░<{_BAR_LENGTH}} {finished:,} of {self._planned:,} runs"


def batch_progress() -> Progress:
    return _NotebookProgress() if _in_notebook() else Progress()


@contextmanager
def progress_line(
    given: Callable[[float, float], object] | None,
) -> Iterator[Callable[[float, float], object]]:
    """The caller's way to show a search's seconds and best value; or else ours, if any."""
    if given is not None or not _in_notebook():
        yield given or (lambda seconds, best: None)
        return
    line = _Line()
    yield lambda seconds, best: line.show(f"{seconds:.1f} s, best {best:.12g}")
    line.show("", surely=True)
