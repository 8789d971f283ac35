"""Everything that a run carries from one slice of work to the next."""

from typing import Any, NamedTuple

import numpy as np

from dde_cli.arrays import Array, Indices, Reals
from dde_cli.engine.trace import MOST_ROWS
from dde_cli.jit import Kernel


class Operators(NamedTuple):
    """Passed as function pointers, so one compiled loop serves them all."""

    sample: Kernel
    choose: Kernel
    difference: Kernel
    scale: Kernel
    apply: Kernel
    cross: Kernel
    descend: Kernel
    cost: Kernel


class Settings(NamedTuple):
    f_min: float
    f_max: float
    cr: float
    adaptive: bool
    descends: bool
    improves_start: bool
    restart_after: int
    generations: int
    evaluations: int
    fruitless_restarts: int


class Members(NamedTuple):
    solutions: Array
    details: Array


class Workspace(NamedTuple):
    problem: Any
    bounds: Reals
    constructed: Array
    """The first member of each new population, or empty."""
    moves: Array
    mutation: Any
    mutant: Array
    crossover: Indices


class Records(NamedTuple):
    progress: Array
    best: Array
    trace: Array


_COUNTERS = (
    "stop_reason",
    "generation",
    "evaluations",
    "size",  # of the population
    "made",  # trials so far in this generation
    "founding",  # this generation is a new population, not trials against an old one
    "leader",  # the population's best member
    "stagnant_generations",
    "fruitless_restarts",
    "best_generation",
    "best_evaluation",
    "trace_rows",
    "next_trace",  # the evaluation from which another row is due
    "moves",  # summed over the lists since the last row
    "lists",
)


def new_members(capacity: int, solution: Array, cost: np.dtype[Any]) -> Members:
    details = np.dtype([("cost", cost), ("f", "f8"), ("cr", "f8"), ("descended", "?")], align=True)
    return Members(np.zeros((capacity, len(solution)), solution.dtype), np.zeros(capacity, details))


def new_records(solution: Array, cost: np.dtype[Any]) -> Records:
    progress = [("best", cost), ("target", cost), *((name, "i8") for name in _COUNTERS)]
    row = [("generation", "i8"), ("evaluations", "i8"), ("best", cost), ("moves", "f8")]
    return Records(np.zeros(1, progress), np.zeros_like(solution), np.empty(MOST_ROWS, row))
