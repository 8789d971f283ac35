"""One run of a compiled loop."""

import math
import time
from collections.abc import Callable
from typing import Any

from dde_cli.common.outcome import Outcome
from dde_cli.engine.records import Records
from dde_cli.engine.stop import REASONS, RUNNING, SECONDS, Stop
from dde_cli.engine.trace import read_trace
from dde_cli.problems import Problem

_SLICE_SECONDS = 0.02
_SLICE_GROWTH = 16


class Run:
    """Advances in slices, between which its owner can show progress or give up."""

    def __init__(
        self,
        loop: Callable[[int], None],
        problem: Problem,
        problem_data: Any,
        records: Records,
        stop: Stop,
    ) -> None:
        """`loop` goes on for so many evaluations, or until the run has ended."""
        self._loop, self._problem, self._problem_data = loop, problem, problem_data
        self._records, self._progress, self._stop = records, records.progress[0], stop
        self._slice = 1
        self.seconds = 0.0

    def advance(self) -> bool:
        """Do a slice of work, and say whether the run has ended."""
        if self._progress["stop_reason"] != RUNNING:
            return True
        started = time.perf_counter()
        try:
            self._loop(self._slice)
        except Exception as error:
            raise self._problem.explain(error) from None
        finally:
            elapsed = time.perf_counter() - started
            self.seconds += elapsed

        left = math.inf if self._stop.seconds is None else self._stop.seconds - self.seconds
        if left <= 0 and self._progress["stop_reason"] == RUNNING:
            self._progress["stop_reason"] = SECONDS
        growth = min(min(_SLICE_SECONDS, left) / max(elapsed, 1e-9), _SLICE_GROWTH)
        self._slice = max(int(self._slice * growth), 1)
        return bool(self._progress["stop_reason"] != RUNNING)

    def cut_short(self) -> None:
        """From any thread: cut descents short where they allow it. The run will not replay."""
        if hasattr(self._problem_data, "cut_short"):
            self._problem_data.cut_short[0] = True

    @property
    def fraction_done(self) -> float:
        """By the nearest limit. Reaching the target can end the run at any time before."""
        used = (
            (self._progress["generation"], self._stop.generations),
            (self._progress["evaluations"], self._stop.evaluations),
            (self.seconds, self._stop.seconds),
        )
        return min(max((float(done) / limit for done, limit in used if limit), default=0.0), 1.0)

    @property
    def evaluations(self) -> int:
        return int(self._progress["evaluations"])

    @property
    def best(self) -> float:
        return self._shown(self._progress["best"].item())

    def outcome(self) -> Outcome:
        progress = dict(zip(self._progress.dtype.names, self._progress.item(), strict=True))
        best = self._shown(progress["best"])
        self._problem.confirm(self._records.best, best)
        return Outcome(
            best=best,
            solution=tuple((self._records.best + self._problem.space.shown_from).tolist()),
            best_generation=progress["best_generation"],
            best_evaluation=progress["best_evaluation"],
            generations=progress["generation"],
            evaluations=progress["evaluations"],
            seconds=self.seconds,
            stop_reason=REASONS[progress["stop_reason"]],
            trace=read_trace(progress, self._records.trace, self._shown),
        )

    def _shown(self, cost: float) -> float:
        return 0 - cost if self._problem.maximize else cost
