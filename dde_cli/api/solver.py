"""Solving one problem, with no settings needed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import compress
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np

# The assignment solver's import is start-up, and must not be timed as preparation.
import scipy.optimize  # noqa: F401
from numpy.typing import ArrayLike

from dde_cli.algorithms import prepare_search
from dde_cli.api.notebook import progress_line
from dde_cli.api.presets import preset_for
from dde_cli.common import scores
from dde_cli.common.outcome import TraceRow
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
from dde_cli.kernels.arrays import Array
from dde_cli.kernels.jit import stopwatch
from dde_cli.operators.spaces import BINARY
from dde_cli.problems import Problem, Tour
from dde_cli.problems.validation import check_number
from dde_cli.spec.model import LIMITS
from dde_cli.spec.sweeps import read_variant
from dde_cli.user_code.loading import split_reference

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
    """`target`, `seconds`, `cost_calls`, `restarts` (more stopped helping) or `interrupted`."""
    solution: list[float]
    """A permutation counted from 1, or bits, or real numbers."""
    labels: list[str] | None
    """The user's own names: the places in the tour's order, or the packed items."""
    cost_calls: int | None = None
    feasible: bool = True
    violation: float = 0.0
    """If nothing feasible was found, the least violation. `best` is then infinite."""
    array: Array = field(default_factory=lambda: np.zeros(0), compare=False, repr=False)
    """The solution as a cost function takes it: a permutation counts from 0."""
    trace: tuple[TraceRow, ...] = field(default=(), compare=False, repr=False)


Solvable = str | PathLike[str] | Problem | Instance | Tsplib95Problem | ArrayLike


def solve(
    problem: Solvable,
    *,
    seconds: float | None = None,
    seed: int = 1,
    target: float | None = None,
    on_progress: Callable[[float, float], object] | None = None,
    cost_calls: int | None = None,
    variant: Mapping[str, Any] | None = None,
) -> Solution:
    """Solve a catalogue name, a file, a problem (also tsplib95's), or a square distance matrix.

    The search ends at `target` (the best-known value by default), at a proven optimum, or at
    `seconds` or `cost_calls`. Without either it takes 30 s at most, and if there is no target,
    it ends when restarts stop helping. Ctrl-C returns the best so far.
    `variant` has the keys of a spec's variant, and takes the preset's place.
    `on_progress` is called now and then with the seconds used and the best value.
    """
    _check(seconds, seed, target)
    if cost_calls is not None:
        cost_calls = LIMITS["cost_calls"].check(cost_calls, "cost_calls")
    instance = as_instance(problem)
    subject = instance.problem
    subject.check()
    target = instance.best_known if target is None else target
    has_budget = seconds is not None or cost_calls is not None
    with stopwatch() as elapsed, progress_line(on_progress) as show:
        search = prepare_search(
            subject, preset_for(subject) if variant is None else read_variant(variant)
        )
        bound = subject.bound()
        stop = Stop(
            seconds=seconds if has_budget else DEFAULT_SECONDS,
            cost_calls=cost_calls,
            target=target,
            bound=bound,
            fruitless_restarts=None if has_budget or target is not None else FRUITLESS_RESTARTS,
        )
        search.preparation = elapsed()
        run = search.start(seed, stop)
        _finish(run, lambda: show(elapsed(), run.best))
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
        cost_calls=outcome.cost_calls,
        feasible=outcome.violation is None,
        violation=outcome.violation or 0.0,
        array=np.array(solution, subject.space.users_dtype) - subject.space.shown_from,
        trace=outcome.trace,
    )


def load(name: Solvable) -> Problem:
    """The problem behind a catalogue name or a file, with its arrays, `name` and `best_known`."""
    instance = as_instance(name)
    instance.problem.name, instance.problem.best_known = instance.name, instance.best_known
    return instance.problem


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
    problem: Solvable,
    capacity: float | None = None,
    notify: Callable[[str], None] = lambda message: None,
) -> Instance:
    if isinstance(problem, Instance):
        return problem
    if isinstance(problem, Problem):
        return Instance.of(problem)
    if is_tsplib95(problem):
        return from_tsplib95(problem)
    if not isinstance(problem, str | PathLike):
        return Instance("matrix", _tour(problem), None, None)
    reference = fspath(problem)
    if split_reference(reference)[0].endswith(".py"):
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
