"""Candidate lists: the few arcs at each city that a good tour is likely to use."""

import numpy as np

from dde_cli.kernels.arrays import Array, Indices, indices, wrap
from dde_cli.kernels.jit import kernel
from dde_cli.operators.moves.arc_cycle.links import ARRIVE, LEAVE, Arcs
from dde_cli.problems.validation import rounding_tolerance

# Long lists let a large instance's arcs reach out of clusters; on a small one they cost diversity.
_FEWEST, _MOST, _CITIES_PER_CANDIDATE = 8, 64, 10


@kernel
def _lightest_in_each_row(weights: Array, nearest: Indices) -> None:
    size, wanted = nearest.shape
    for city in range(size):
        row, best, found = weights[city], nearest[city], 0
        # Each row starts its scan elsewhere, so that ties do not all favour the same cities.
        for step in range(1, size):
            other = wrap(city + step, size)
            if found == wanted and row[other] >= row[best[wanted - 1]]:
                continue
            rank = min(found, wanted - 1)
            while rank > 0 and row[best[rank - 1]] > row[other]:
                best[rank] = best[rank - 1]
                rank -= 1
            best[rank], found = other, min(found + 1, wanted)


def find_arcs(weights: Array, symmetric: bool) -> Arcs:
    size = len(weights)
    wanted = min(max(size // _CITIES_PER_CANDIDATE, _FEWEST), _MOST, size - 1)
    nearest = indices(2, size, wanted)
    _lightest_in_each_row(weights, nearest[LEAVE])
    _lightest_in_each_row(
        weights if symmetric else np.ascontiguousarray(weights.T), nearest[ARRIVE]
    )
    return Arcs(weights, nearest, symmetric, rounding_tolerance(weights, 8))
