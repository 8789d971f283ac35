"""Comparing a value with a target or a best-known value."""

import math

# Absolute, but relative for a target between 0 and 1.
_TOLERANCE = 1e-8
_ROUNDING = 1e-12


def tolerance(target: float) -> float:
    """How far short of a target a real value may fall and still count as reaching it."""
    return max(_TOLERANCE * min(abs(target) or 1, 1), _ROUNDING * abs(target))


def reaches(value: float, target: float, maximize: bool) -> bool:
    slack = 0 if isinstance(value, int) else tolerance(target)
    return value >= target - slack if maximize else value <= target + slack


def gap_percent(value: float, best_known: float | None, maximize: bool) -> float | None:
    """How much worse than the best-known value, or None where no percentage says it."""
    if best_known is None or abs(value) == math.inf:
        return None
    if reaches(value, best_known, maximize) and reaches(value, best_known, not maximize):
        return 0.0
    if best_known == 0:
        return None
    shortfall = best_known - value if maximize else value - best_known
    return 100 * shortfall / abs(best_known)
