"""Everything that a run carries from one slice of work to the next."""

from typing import Any, NamedTuple

import numpy as np

from dde_cli.kernels.arrays import Array, Indices, Reals
from dde_cli.kernels.jit import Kernel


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
    lists_moves: bool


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


_COUNTERS = (
    "size",  # of the population
    "made",  # trials so far in this generation
    "founding",  # this generation is a new population, not trials against an old one
    "leader",  # the population's best member
    "stagnant_generations",
)


class State(NamedTuple):
    population: Members
    trials: Members
    counters: Any
    work: Workspace


def new_state(size: int, capacity: int, work: Workspace, cost: np.dtype[Any]) -> State:
    details = np.dtype([("cost", cost), ("f", "f8"), ("cr", "f8"), ("descended", "?")], align=True)
    shape = (capacity, len(work.mutant))
    population, trials = (
        Members(np.zeros(shape, work.mutant.dtype), np.zeros(capacity, details)) for _ in range(2)
    )
    counters = np.zeros(1, [(name, "i8") for name in _COUNTERS])[0]
    counters["size"], counters["founding"] = size, True
    return State(population, trials, counters, work)
