"""Instances that need no file, named `family-N`."""

import re
from collections.abc import Callable
from functools import partial

from dde_cli import limits
from dde_cli.common.names import canonical
from dde_cli.errors import InputError
from dde_cli.instances.generated.knapsack import correlated_knapsack
from dde_cli.instances.instance import Instance
from dde_cli.problems import Continuous, Problem, Queens
from dde_cli.problems.continuous import FUNCTIONS

__all__ = ["FAMILIES", "family_and_size", "generate"]


def _queens(size: int) -> tuple[Problem, int]:
    # These two boards have no solution: at best one pair of queens attacks.
    return Queens(size), 1 if size in (2, 3) else 0


def _continuous(function: str, size: int) -> tuple[Problem, int]:
    return Continuous(function, size), 0


# Each takes a size, and gives the problem and its optimum if that is known.
FAMILIES: dict[str, Callable[[int], tuple[Problem, int | None]]] = {
    "queens": _queens,
    "knapsack": correlated_knapsack,
    **{function: partial(_continuous, function) for function in FUNCTIONS},
}


def family_and_size(name: str) -> tuple[str, int] | None:
    match = re.fullmatch(r"(.+)-([0-9]{1,30})", canonical(name))
    return (match[1], int(match[2])) if match and match[1] in FAMILIES else None


def generate(family: str, size: int) -> Instance:
    name = f"{family}-{size}"
    if not 1 <= size <= limits.SOLUTION_SIZE:
        raise InputError(f"{name}: the size must be from 1 to {limits.SOLUTION_SIZE:,}")
    return Instance(name, *FAMILIES[family](size))
