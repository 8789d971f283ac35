"""What a run found. Values and solutions are as users see them.

None stands for what a run does not have: one of format 1 has no cost calls, an algorithm may have
no generations, and one that reads the problem's arrays has only its time.
"""

from dataclasses import dataclass
from typing import NamedTuple


class TraceRow(NamedTuple):
    generation: int | None
    evaluations: int | None
    best: float
    mean_moves: float | None
    """The mean length of the move lists, before scaling, since the last row that has one."""
    cost_calls: int | None = None
    seconds: float | None = None


@dataclass(frozen=True)
class Outcome:
    best: float
    solution: tuple[float, ...]
    best_generation: int | None
    best_evaluation: int | None
    generations: int | None
    evaluations: int | None
    seconds: float | None
    stop_reason: str
    trace: tuple[TraceRow, ...]
    cost_calls: int | None = None
    best_cost_calls: int | None = None
    best_seconds: float | None = None
    violation: float | None = None
    """Set if the run found nothing feasible. `best` is then the worst of the infinities."""
