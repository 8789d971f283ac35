"""Solving one problem, with no settings needed."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np

# The assignment solver's import is start-up, and must not be timed as preparation.
import scipy.optimize  # noqa: F401
from numpy.typing import ArrayLike

from dde_cli.algorithms import prepare_search
from dde_cli.api.presets import preset_for
from dde_cli.common import scores
from dde_cli.engine import Run, Stop
from dde_cli.errors import InputError
from dde_cli.execution.waiting import Background
from dde_cli.instances import (
    Instance,
    Tsplib95Problem,
    from_tsplib95,
    is_tsplib95,
    load_instance,
    load_own_problem,
)
from dde_cli.kernels.jit import stopwatch
from dde_cli.operators.spaces import BINARY
from dde_cli.problems import OwnProblem, Problem, Tour
from dde_cli.problems.validation import check_number

DEFAULT_SECONDS = 30
FRUITLESS_RESTARTS = 10


@dataclass(frozen=True)
class Solution:
    instance: str
    best: float
    best_known: float | None
    gap_percent: float | None
    proven_optimal: bool
    seconds: float
    """Search and its preparation, without start-up, compilation and file reading."""
    evaluations: int
    stop_reason: str
    """`target`, `seconds`, `restarts` (more of them stopped helping) or `interrupted`."""
    solution: list[float]
    """A permutation counted from 1, or bits, or real numbers."""
    labels: list[str] | None
    """The user's own names: the places in the tour's order, or the packed items."""


def solve(
    problem: str | PathLike[str] | Problem | Instance | Tsplib95Problem | ArrayLike,
    *,
    seconds: float | None = None,
    seed: int = 1,
    target: float | None = None,
    on_progress: Callable[[float, float], object] | None = None,
) -> Solution:
    """Solve a catalogue name, a file, a problem (also tsplib95's), or a square distance matrix.

    The search ends at `target` (the best-known value by default), at a proven optimum, or
    after `seconds`. Without `seconds` it takes 30 at most, and if there is no target either,
    it ends when restarts stop helping. Ctrl-C returns the best so far.
    `on_progress` is called now and then with the seconds used and the best value.
    """
    _check(seconds, seed, target)
    instance = as_instance(problem)
    subject = instance.problem
    target = instance.best_known if target is None else target
    open_ended = seconds is None and target is None
    with stopwatch() as elapsed:
        search = prepare_search(subject, preset_for(subject))
        bound = subject.bound()
        left = (DEFAULT_SECONDS if seconds is None else seconds) - elapsed()
        patience = FRUITLESS_RESTARTS if open_ended else None
        stop = Stop(seconds=left, target=target, bound=bound, fruitless_restarts=patience)
        run = search.start(seed, stop)
        _finish(run, lambda: on_progress and on_progress(elapsed(), run.best))
        outcome, used = run.outcome(), elapsed()
    solution, sign = list(outcome.solution), -1 if subject.maximize else 1
    if isinstance(subject, Tour):
        home = solution.index(1)
        solution = solution[home:] + solution[:home]
    return Solution(
        instance=instance.name,
        best=outcome.best,
        best_known=instance.best_known,
        gap_percent=scores.gap_percent(outcome.best, instance.best_known, subject.maximize),
        proven_optimal=bound is not None and sign * outcome.best <= sign * bound,
        seconds=used,
        evaluations=run.evaluations,
        stop_reason=outcome.stop_reason,
        solution=solution,
        labels=_labels(subject, solution),
    )


def _finish(run: Run, show_progress: Callable[[], object]) -> None:
    """Returns when the run ends or is interrupted, unless that leaves no solution at all."""
    background = Background()

    def tick() -> None:
        if run.evaluations:
            show_progress()

    try:
        background.wait_for(lambda: background.finish(run), 1, tick)
    except KeyboardInterrupt:
        if not run.evaluations:
            raise


def as_instance(
    problem: str | PathLike[str] | Problem | Instance | Tsplib95Problem | ArrayLike,
    capacity: float | None = None,
    notify: Callable[[str], None] = lambda message: None,
) -> Instance:
    if isinstance(problem, Instance):
        return problem
    if isinstance(problem, OwnProblem):
        return Instance(problem.name or problem.kind, problem, problem.best_known, None)
    if isinstance(problem, Problem):
        return Instance(problem.kind, problem, None, None)
    if is_tsplib95(problem):
        return from_tsplib95(problem)
    if not isinstance(problem, str | PathLike):
        return Instance("matrix", _tour(problem), None, None)
    reference = fspath(problem)
    if reference.endswith(".py") or reference.rpartition(":")[0].endswith(".py"):
        if capacity is not None:
            raise InputError(f"a capacity goes with a knapsack file, not with {reference}")
        return load_own_problem(reference, Path())
    return load_instance(reference, capacity=capacity, notify=notify)


def _tour(matrix: Any) -> Tour:
    """A DataFrame's columns are matched to its index by name."""
    rows, columns = list(getattr(matrix, "axes", ([], []))[0]), list(getattr(matrix, "columns", []))
    if not columns or set(rows) != set(columns):
        return Tour(matrix)
    return Tour(matrix[rows], places=list(map(str, rows)))


def _labels(problem: Problem, solution: list[float]) -> list[str] | None:
    if problem.labels is None:
        return None
    if problem.space == BINARY:
        return list(compress(problem.labels, solution))
    return [problem.labels[int(element) - 1] for element in solution]


def _check(seconds: float | None, seed: int, target: float | None) -> None:
    if seconds is not None:
        check_number(seconds, "seconds")
        if seconds <= 0:
            raise InputError(f"seconds must be above 0, not {seconds}")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"the seed must be a whole number from 0 up, not {seed!r}")
    if target is not None:
        check_number(target, "the target")
