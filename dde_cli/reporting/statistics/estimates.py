"""What one sample of runs says on its own."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

Number = int | float

_Z_95 = statistics.NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class Sample:
    """Whole numbers stay exact, as fractions: costs may be too large for a float."""

    size: int
    mean: Fraction | float
    deviation: float | None
    least: Number
    quartiles: tuple[Fraction | float, ...]
    most: Number
    whole: bool

    @property
    def median(self) -> Fraction | float:
        return self.quartiles[1]

    @property
    def is_constant(self) -> bool:
        """One tour's fractional weights, summed from another start, differ in the last digits."""
        noise = 0 if self.whole else 1e-12 * abs(float(self.mean))
        return self.deviation is not None and self.deviation <= noise


def describe(values: Sequence[Number]) -> Sample:
    """The sample deviation is None for a single value, and where a value is infinite."""
    ordered = sorted(values)
    whole = all(isinstance(value, int) for value in ordered)
    has_deviation = len(ordered) > 1 and math.isfinite(ordered[0]) and math.isfinite(ordered[-1])
    return Sample(
        size=len(ordered),
        mean=Fraction(int(sum(ordered)), len(ordered)) if whole else statistics.mean(ordered),
        deviation=statistics.stdev(ordered) if has_deviation else None,
        least=ordered[0],
        quartiles=tuple(_quartile(ordered, quarter) for quarter in (1, 2, 3)),
        most=ordered[-1],
        whole=whole,
    )


def _quartile(ordered: Sequence[Number], quarter: int) -> Fraction | float:
    index, rest = divmod(quarter * (len(ordered) - 1), 4)
    weight = Fraction(rest, 4)
    if rest == 0 or ordered[index] == ordered[index + 1]:
        return ordered[index] * Fraction(1)
    return ordered[index] * (1 - weight) + ordered[index + 1] * weight


def wilson_interval(hits: int, runs: int) -> tuple[float, float]:
    """The 95% interval of a hit rate. scipy has it too, but is slower to import than a tiny run."""
    centre = (hits + _Z_95**2 / 2) / (runs + _Z_95**2)
    reach = _Z_95 * math.sqrt(hits * (runs - hits) / runs + _Z_95**2 / 4) / (runs + _Z_95**2)
    return 0.0 if hits == 0 else centre - reach, 1.0 if hits == runs else centre + reach


def expected_running_time(efforts: Sequence[Number], hits: int) -> float | None:
    """The effort of all runs, missed ones included, for each hit. None without a hit."""
    return math.fsum(efforts) / hits if hits else None
