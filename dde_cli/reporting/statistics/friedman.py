"""Friedman's test that variants, the columns, rank alike over instances, the rows."""

import math
from itertools import permutations

import numpy as np

from dde_cli.reporting.statistics.significance import Floats

_MOST_ORDERS_COUNTED = 50_000


def friedman_test(ranks: Floats) -> tuple[str, float]:
    """Its name and p-value. On three instances the approximation gives 0.049 for a true 0.19."""
    centred = ranks - ranks.mean()
    untied = centred[centred.any(axis=1)]
    if math.factorial(ranks.shape[1]) ** max(0, len(untied) - 1) <= _MOST_ORDERS_COUNTED:
        return "Friedman's exact test", _exact_p(untied)
    return "Friedman's test with Iman and Davenport's correction", _iman_davenport_p(centred)


def _exact_p(centred: Floats) -> float:
    """Over every order within each row but the first, which only names the columns."""
    if len(centred) < 2:
        return 1.0
    sums = centred[:1]
    for row in centred[1:]:
        sums = (sums[:, None] + np.array(list(permutations(row)))).reshape(-1, len(row))
    return float(np.mean((sums**2).sum(axis=1) >= (centred.sum(axis=0) ** 2).sum()))


def _iman_davenport_p(centred: Floats) -> float:
    """Their F is that of an analysis of variance on the ranks, which also allows for ties."""
    from scipy.special import fdtrc

    instances, variants = centred.shape
    between = (centred.sum(axis=0) ** 2).sum() / instances
    within = (centred**2).sum() - between
    f = (instances - 1) * between / within if within > 0 else math.inf
    p = float(fdtrc(variants - 1, (variants - 1) * (instances - 1), f))
    return max(p, _chance_of_unanimity(centred))


def _chance_of_unanimity(centred: Floats) -> float:
    """No p-value can be smaller, though F is then infinite."""
    orders = math.factorial(centred.shape[1])
    ties = (np.unique(row, return_counts=True)[1].tolist() for row in centred)
    chances = sorted(math.prod(map(math.factorial, sizes)) / orders for sizes in ties)
    return math.prod(chances[1:])
