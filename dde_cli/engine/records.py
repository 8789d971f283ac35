"""What a run keeps count of, whatever its algorithm, and whether it may go on."""

import math
from typing import Any, NamedTuple

import numpy as np

from dde_cli.common import scores
from dde_cli.engine import stop
from dde_cli.engine.stop import Stop
from dde_cli.engine.trace import MOST_ROWS
from dde_cli.kernels.arrays import Array, copy
from dde_cli.kernels.jit import inlined

NEVER = 2**63 - 1

_COUNTERS = (
    "stop_reason",
    "generation",
    "evaluations",
    "fruitless_restarts",
    "best_generation",
    "best_evaluation",
    "most_generations",
    "most_evaluations",
    "most_fruitless_restarts",
    "trace_rows",
    "next_trace",  # the evaluation from which another row is due
    "moves",  # summed over the move lists since the last row
    "lists",
)


class Records(NamedTuple):
    progress: Array
    """One record, of the best cost, the target and the counters."""
    best: Array
    trace: Array


def new_records(solution: Array, cost: np.dtype[Any], limits: Stop, maximize: bool) -> Records:
    progress = np.zeros(1, [("best", cost), ("target", cost), *((n, "i8") for n in _COUNTERS)])
    progress["target"] = _target_cost(limits, maximize, cost)
    for name in ("generations", "evaluations", "fruitless_restarts"):
        limit = getattr(limits, name)
        progress[f"most_{name}"] = NEVER if limit is None else min(int(limit), NEVER)
    row = [("generation", "i8"), ("evaluations", "i8"), ("best", cost), ("moves", "f8")]
    return Records(progress, np.zeros_like(solution), np.empty(MOST_ROWS, row))


def _target_cost(limits: Stop, maximize: bool, cost: np.dtype[Any]) -> float:
    """The highest cost that ends the run."""
    sign, is_real = -1 if maximize else 1, cost.kind == "f"
    highest = -math.inf if limits.bound is None else sign * limits.bound
    if limits.target is not None:
        slack = scores.tolerance(limits.target) if is_real else 0
        highest = max(highest, sign * limits.target + slack)
    return highest if is_real else math.floor(max(-NEVER, min(highest, NEVER)))


@inlined
def record(records: Records, solution: Array, cost: float) -> bool:
    """Count one evaluation, and say whether it is the best so far."""
    progress = records.progress[0]
    progress.evaluations += 1
    if progress.evaluations > 1 and cost >= progress.best:
        return False
    copy(solution, records.best)
    progress.best = cost
    progress.best_generation, progress.best_evaluation = progress.generation, progress.evaluations
    progress.fruitless_restarts = 0
    return True


@inlined
def has_ended(progress: Any, ends_generation: bool) -> bool:
    if progress.best <= progress.target:
        progress.stop_reason = stop.TARGET
    elif ends_generation and progress.generation >= progress.most_generations:
        progress.stop_reason = stop.GENERATIONS
    elif progress.evaluations >= progress.most_evaluations:
        progress.stop_reason = stop.EVALUATIONS
    elif progress.fruitless_restarts > progress.most_fruitless_restarts:
        progress.stop_reason = stop.RESTARTS
    return progress.stop_reason != stop.RUNNING
