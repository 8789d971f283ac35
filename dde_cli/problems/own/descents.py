"""A cost and descents that know a problem only through a pointer to its cost function."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from dde_cli.kernels.arrays import Array, Indices, copy, relocate, reverse, swap
from dde_cli.kernels.jit import Kernel, inlined, kernel
from dde_cli.kernels.meter import Meter, is_spent
from dde_cli.operators.spaces import BINARY, PERMUTATION, REAL, Space


class NotFiniteError(Exception):
    """The cost function returned NaN or an infinity."""


class Objective(NamedTuple):
    function: Callable[[Any], float]
    argument: Array
    """The function gets a signed copy, which it can subtract from or change without harm."""


@kernel
def evaluate(objective: Objective, solution: Array) -> float:
    copy(solution, objective.argument)
    cost = objective.function(objective.argument.ctypes)
    if not math.isfinite(cost):
        raise NotFiniteError
    return cost


_SWAP, _INSERTION, _REVERSAL, _FLIP = range(4)


@inlined
def _move(kind: int, solution: Indices, i: int, j: int) -> None:
    """(j, i) undoes (i, j)."""
    if kind == _SWAP:
        swap(solution, i, j)
    elif kind == _INSERTION:
        relocate(solution, i, j)
    elif kind == _REVERSAL:
        reverse(solution, min(i, j), max(i, j))
    else:
        solution[i] ^= 1


@inlined
def _partners(kind: int, i: int, size: int) -> range:
    if kind == _FLIP:
        return range(i, i + 1)
    return range(0 if kind == _INSERTION else i, size)


@kernel
def _descend(objective: Objective, solution: Indices, kind: int, meter: Meter) -> None:
    if is_spent(meter):
        return
    cost, improved = evaluate(objective, solution), True
    meter.calls += 1
    while improved:
        improved = False
        for i in range(len(solution)):
            for j in _partners(kind, i, len(solution)):
                if i == j and kind != _FLIP:
                    continue
                if is_spent(meter):
                    return
                _move(kind, solution, i, j)
                moved = evaluate(objective, solution)
                meter.calls += 1
                if moved < cost:
                    cost, improved = moved, True
                else:
                    _move(kind, solution, j, i)


@kernel
def descend_by_swaps(
    objective: Objective, solution: Indices, parent: Indices, meter: Meter
) -> None:
    _descend(objective, solution, _SWAP, meter)


@kernel
def descend_by_insertions(
    objective: Objective, solution: Indices, parent: Indices, meter: Meter
) -> None:
    _descend(objective, solution, _INSERTION, meter)


@kernel
def descend_by_reversals(
    objective: Objective, solution: Indices, parent: Indices, meter: Meter
) -> None:
    _descend(objective, solution, _REVERSAL, meter)


@kernel
def descend_by_flips(
    objective: Objective, solution: Indices, parent: Indices, meter: Meter
) -> None:
    _descend(objective, solution, _FLIP, meter)


DESCENTS: dict[Space, dict[str, Kernel]] = {
    PERMUTATION: {
        "swap": descend_by_swaps,
        "insertion": descend_by_insertions,
        "two-opt": descend_by_reversals,
    },
    BINARY: {"flip": descend_by_flips},
    REAL: {},
}
