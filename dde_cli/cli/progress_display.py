"""Progress as a live bar on a terminal, and as plain lines in a log."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from dde_cli.cli import terminal
from dde_cli.common.plurals import counted
from dde_cli.common.progress import Progress

_SECONDS_BETWEEN_LINES = 10.0


def choose_progress(quiet: bool) -> Progress:
    if quiet:
        return Progress()
    return LiveProgress() if terminal.is_interactive() else PlainProgress()


class Pace:
    """Estimates the time left. Compiling comes before the first sign of work, and is left out."""

    def __init__(self, finished: int, planned: int) -> None:
        self.planned = planned
        self._start = (time.monotonic(), float(finished))
        self._working = False

    def time_left(self, done: float) -> str:
        since, done_then = self._start
        if not self._working:
            self._working = done > done_then
            self._start = (time.monotonic(), done)
        elif done > done_then and (elapsed := time.monotonic() - since) > 1:
            seconds = elapsed * (self.planned - done) / (done - done_then)
            return f"about {timedelta(seconds=round(min(seconds, 1e9)))} left"
        return ""


class PlainProgress(Progress):
    def note(self, message: str) -> None:
        terminal.note(message)

    @contextmanager
    def watching(self, verb: str, finished: int, planned: int) -> Iterator[None]:
        self._pace = Pace(finished, planned)
        self._said_at = time.monotonic()
        already = f"; {finished:,} done before" if finished else ""
        self.note(f"{counted(planned - finished, 'run')} to {verb}{already}.")
        yield

    def update(self, finished: int, under_way: float) -> None:
        left = self._pace.time_left(finished + under_way)
        if time.monotonic() - self._said_at >= _SECONDS_BETWEEN_LINES:
            self._said_at = time.monotonic()
            self.note(f"{finished:,} of {self._pace.planned:,} runs done{left and ', '}{left}.")


class LiveProgress(PlainProgress):
    @contextmanager
    def watching(self, verb: str, finished: int, planned: int) -> Iterator[None]:
        from rich import progress

        self._bar = progress.Progress(
            progress.SpinnerColumn(),
            progress.BarColumn(bar_width=30),
            progress.TextColumn("{task.description}"),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.fields[left]}"),
            console=terminal.console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        self._task = self._bar.add_task("", total=planned, left="")
        with super().watching(verb, finished, planned), self._bar:
            yield

    def update(self, finished: int, under_way: float) -> None:
        done = finished + under_way
        count = f"{finished:,}/{self._pace.planned:,} runs"
        left = self._pace.time_left(done)
        self._bar.update(self._task, completed=done, description=count, left=left)
