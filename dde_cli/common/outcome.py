"""What a run found. Values and solutions are as users see them."""

from dataclasses import dataclass
from typing import NamedTuple


class TraceRow(NamedTuple):
    generation: int
    evaluations: int
    best: float
    mean_moves: float | None
    """The mean length of the move lists, before scaling, since the row above."""


@dataclass(frozen=True)
class Outcome:
    best: float
    solution: tuple[float, ...]
    best_generation: int
    best_evaluation: int
    generations: int
    evaluations: int
    seconds: float
    stop_reason: str
    trace: tuple[TraceRow, ...]
