"""A problem whose runs begin from a solution that the user already has."""

import copy
from collections.abc import Sequence
from functools import partial

import numpy as np

from dde_cli.kernels.arrays import Array
from dde_cli.kernels.pointers import entry_point
from dde_cli.problems.base import Problem


def starting_from(problem: Problem, solution: Sequence[float]) -> Problem:
    """A copy of the problem. `solution` is written as users see it."""
    elements = problem.checked(solution)
    if problem.kind == "knapsack":
        problem.reference_value(elements)  # refuses what the kernels would repair unasked
    started = copy.copy(problem)
    started.start = np.array(elements, problem.space.dtype)
    vars(started).pop("fingerprint", None)
    vars(started)["constructed_solution"] = partial(_best_beginning, started)
    return started


def kernel_cost(problem: Problem, solution: Array) -> float:
    """To the last bit what a search would find for this solution."""
    arguments = (problem.workspace("none"), solution.copy())
    try:
        return entry_point(problem.cost, *arguments)(*arguments)
    except Exception as error:
        raise problem.explain(error) from None


def _best_beginning(problem: Problem) -> Array:
    """A poor start must not rob the search of what the problem can construct."""
    known = (problem.start, type(problem).constructed_solution(problem))
    return min((each for each in known if each is not None), key=partial(kernel_cost, problem))
