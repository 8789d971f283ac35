"""Comparing candidates by their ranks within blocks. A block is one instance and one seed."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

Floats = NDArray[np.float64]
Entrant = TypeVar("Entrant")


def block_ranks(scores: Sequence[Sequence[Any]]) -> Floats:
    """Both have a row for each block. Ranks count from 1, and are shared between ties."""
    return np.array(
        [
            [(bisect_left(order, score) + bisect_right(order, score) + 1) / 2 for score in block]
            for block, order in zip(scores, map(sorted, scores), strict=True)
        ]
    )


def clear_losers(ranks: Floats, level: float) -> NDArray[np.bool_]:
    """Those behind the leader by Conover's test after Friedman's ranking, one-sided."""
    blocks, entrants = ranks.shape
    means, freedom = ranks.mean(axis=0), (blocks - 1) * (entrants - 1)
    if freedom == 0:
        return np.zeros(entrants, bool)
    # A few blocks that agree by chance would show no variance at all, so one with the spread of
    # a single swap between neighbours is added.
    variance = (((ranks - means) ** 2).sum() + 1) / freedom
    return means - means.min() > stdtrit(freedom, 1 - level) * np.sqrt(2 * variance / blocks)


def ratings(scores: Mapping[Entrant, Sequence[Any]]) -> dict[Entrant, float]:
    """The share of the field that is ahead of each entrant, over the first blocks that it ran.

    Only the better ones reach later blocks, where a plain rank would count against them. So those
    who ran a block share out the places that they held before it, in the order of its results.
    """
    runs = list(scores.values())
    rated = (block_ranks([[each[0] for each in runs]])[0] - 0.5) / len(runs)
    for block in range(1, max(map(len, runs))):
        present = [index for index, each in enumerate(runs) if len(each) > block]
        ranks = block_ranks([[runs[index][block] for index in present]])[0]
        places = np.interp(ranks - 1, np.arange(len(present)), np.sort(rated[present]))
        rated[present] += (places - rated[present]) / (block + 1)
    return dict(zip(scores, rated.tolist(), strict=True))
