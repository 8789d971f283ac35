"""The assignment relaxation: every city gets a successor, but subtours are allowed."""

from typing import NamedTuple

import numpy as np

from dde_cli.arrays import INDEX, Array, Indices
from dde_cli.jit import kernel
from dde_cli.problems.numbers import narrowest, wide_type


class Relaxation(NamedTuple):
    successor: Array
    reduced: Array
    """The weights less the duals: none negative, and 0 on the assignment's own arcs."""
    bound: float


def relax(weights: Array) -> Relaxation:
    from scipy.optimize import linear_sum_assignment

    costs = weights.astype(np.float64)
    np.fill_diagonal(costs, np.inf)
    _, successor = linear_sum_assignment(costs)
    column_duals = _central_duals(costs, successor).astype(wide_type(weights))
    del costs

    # Row duals taken as row minima make the bound hold whatever rounding came before.
    reduced = weights - column_duals
    np.fill_diagonal(reduced, reduced.max())
    row_duals = reduced.min(axis=1)
    reduced -= row_duals[:, None]
    np.fill_diagonal(reduced, 0)
    bound = sum(row_duals.tolist()) + sum(column_duals.tolist())
    return Relaxation(successor, narrowest(reduced, "the weights", 0.25), bound)


def _central_duals(costs: Array, successor: Array) -> Array:
    """Midway between the highest and the lowest optimal duals, where fewest arcs tie at 0."""
    size = len(costs)
    predecessor = np.argsort(successor)
    assigned = costs[np.arange(size), successor]
    highest, row_duals = np.zeros((2, size))
    _settle(costs, successor, highest)
    _settle(np.ascontiguousarray(costs.T), predecessor, row_duals)
    lowest = (assigned - row_duals)[predecessor]
    central = (highest + lowest) / 2
    return np.floor(central) if (assigned % 1 == 0).all() else central


@kernel
def _settle(costs: Array, match: Array, duals: Array) -> None:
    """Bellman–Ford: lower the column duals until no row prefers another column to its match."""
    for _ in range(len(costs)):
        lowered = False
        for i in range(len(costs)):
            row = costs[i]
            row_dual = row[match[i]] - duals[match[i]]
            for j in range(len(row)):
                allowed = row[j] - row_dual
                lowered |= allowed < duals[j] - 1e-12 * abs(row[j])
                duals[j] = min(duals[j], allowed)
        if not lowered:
            return


def patch(relaxation: Relaxation) -> Indices:
    """Karp's patching: join the smallest subtour by the cheapest exchange, until one is left."""
    reduced, successor = relaxation.reduced, relaxation.successor.copy()
    cities = np.arange(len(successor))
    subtours = _subtours(successor.tolist())
    while len(subtours) > 1:
        subtours.sort(key=len, reverse=True)
        inside = np.array(subtours.pop())
        outside = np.concatenate(subtours)
        current = reduced[cities, successor]
        added = reduced[inside][:, successor[outside]] + reduced[:, successor[inside]][outside].T
        added -= current[inside, None] + current[outside]
        i, j = np.unravel_index(added.argmin(), added.shape)
        a, b = inside[i], outside[j]
        successor[a], successor[b] = successor[b], successor[a]
        next(subtour for subtour in subtours if b in subtour).extend(inside.tolist())
    return np.array(_subtours(successor.tolist())[0], INDEX)


def _subtours(successor: list[int]) -> list[list[int]]:
    subtours, seen = [], [False] * len(successor)
    for city in range(len(successor)):
        subtour = []
        while not seen[city]:
            seen[city] = True
            subtour.append(city)
            city = successor[city]
        if subtour:
            subtours.append(subtour)
    return subtours
