"""0/1 knapsack: bit i packs item i, and the packed value is maximised."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dde_cli.errors import InputError
from dde_cli.kernels.arrays import INDEX, Array, Indices, copy, indices
from dde_cli.kernels.jit import inlined, kernel
from dde_cli.kernels.meter import Meter, is_spent
from dde_cli.operators.single_moves import Move, make_move
from dde_cli.operators.spaces import BINARY
from dde_cli.problems.base import Problem
from dde_cli.problems.preparation import prepared
from dde_cli.problems.validation import as_array, check_number, check_size, narrowest, wide_type


class Items(NamedTuple):
    values: Array
    weights: Array
    capacity: int
    densest_first: Indices
    neighbour: Indices


@inlined
def _make_feasible(items: Items, packed: Indices) -> int:
    """Unpack the items of least value per weight until the rest fit; return the room left."""
    room = items.capacity
    for item in range(len(packed)):
        room -= items.weights[item] * packed[item]
    for item in items.densest_first[::-1]:
        if room >= 0:
            break
        room += items.weights[item] * packed[item]
        packed[item] = 0
    return room


@kernel
def negated_value(items: Items, packed: Indices) -> float:
    _make_feasible(items, packed)
    total = 0
    for item in range(len(packed)):
        total += items.values[item] * packed[item]
    return -total


@inlined
def _packed_denser_than(items: Items, packed: Indices, last: int) -> int:
    count = 0
    for item in items.densest_first:
        if item == last:
            break
        count += packed[item]
    return count


@kernel
def descend_by_flips(items: Items, packed: Indices, parent: Indices, meter: Meter) -> None:
    """Pack an item that fits, or that fits in place of a less valuable one."""
    values, weights = items.values, items.weights
    room = _make_feasible(items, packed)
    improved = True
    while improved and not is_spent(meter):
        improved = False
        meter.calls += len(packed) - packed.sum()
        for item in items.densest_first:
            if not packed[item] and weights[item] <= room and values[item] > 0:
                packed[item], room = 1, room - weights[item]
        packed_count = packed.sum()
        for item in items.densest_first:
            if packed[item] or is_spent(meter):
                continue
            meter.calls += packed_count
            for other in items.densest_first[::-1]:
                extra = weights[item] - weights[other]
                if packed[other] & (extra <= room) & (values[item] > values[other]):
                    meter.calls -= _packed_denser_than(items, packed, other)
                    packed[item], packed[other] = 1, 0
                    room, improved = room - extra, True
                    break


@kernel
def try_move(items: Items, packed: Indices, cost: float, move: Move, allowance: float) -> float:
    """The room that a move leaves is filled greedily. Without that, nearly every move loses."""
    neighbour = items.neighbour
    copy(packed, neighbour)
    make_move(neighbour, move)
    room = _make_feasible(items, neighbour)
    for item in items.densest_first:
        if not neighbour[item] and items.weights[item] <= room:
            neighbour[item], room = 1, room - items.weights[item]
    moved = negated_value(items, neighbour)
    if moved - cost <= allowance:
        copy(neighbour, packed)
    return moved


class Knapsack(Problem):
    kind = "knapsack"
    space = BINARY
    maximize = True
    cost = staticmethod(negated_value)
    descents = {"flip": descend_by_flips}
    move_prices = dict.fromkeys(("flip", "mixed"), try_move)
    weight_scale = 1
    """What a file's weights were multiplied by to make them whole."""

    def __init__(
        self,
        values: ArrayLike,
        weights: ArrayLike,
        capacity: int,
        items: Sequence[str] | None = None,
    ) -> None:
        worth, mass = as_array(values, "the values"), as_array(weights, "the weights")
        if worth.ndim != 1 or worth.shape != mass.shape:
            raise InputError("each item needs one value and one weight")
        if items is not None and len(items) != len(worth):
            raise InputError(f"there are {len(worth)} items, but {len(items)} names")
        check_number(capacity, "the capacity")
        self.size = check_size(len(worth))
        worth = narrowest(worth, "the values", self.size)
        mass = narrowest(mass, "the weights", self.size)
        if wide_type(mass) is not np.int64:
            raise InputError("the weights must be whole numbers")
        if min(worth.min(), mass.min()) < 0 or capacity < 0:
            raise InputError("values, weights and the capacity cannot be negative")
        self.values, self.weights = worth.astype(wide_type(worth)), mass.astype(np.int64)
        self.capacity = int(min(capacity, int(self.weights.sum())))
        self.labels = items

    @prepared
    def _densest_first(self) -> Indices:
        density = np.divide(
            self.values, self.weights, out=np.full(self.size, np.inf), where=self.weights > 0
        )
        return np.argsort(-density, kind="stable").astype(INDEX)

    def workspace(self, descent: str) -> Items:
        return Items(
            self.values, self.weights, self.capacity, self._densest_first, indices(self.size)
        )

    def definition(self) -> tuple[object, ...]:
        return self.values, self.weights, self.capacity

    def reference_value(self, solution: list[int]) -> float:
        packed = np.flatnonzero(solution)
        if sum(self.weights[packed].tolist()) > self.capacity:
            raise InputError("the packed items weigh more than the capacity")
        return sum(self.values[packed].tolist())

    def constructed_solution(self) -> Indices:
        """Everything: the repair then leaves the greedy packing."""
        return np.ones(self.size, INDEX)
