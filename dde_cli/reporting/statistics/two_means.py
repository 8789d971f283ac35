"""What two means with their deviations say about each other: Welch's test, Fieller's interval."""

import math
from dataclasses import dataclass
from functools import cached_property

from dde_cli.reporting.statistics.significance import SIGNIFICANCE

# The fewest with which a sign test can be significant.
FEWEST_EQUAL_RUNS = 6
_FEWEST_RUNS_FOR_A_DEVIATION = 10


@dataclass(frozen=True)
class Mean:
    """A printed figure may be off by its `rounding` either way."""

    value: float
    deviation: float
    runs: int
    rounding: float = 0.0
    deviation_rounding: float = 0.0

    @property
    def is_testable(self) -> bool:
        """A few equal runs say nothing of how much further ones would vary."""
        return self.runs >= (2 if self.deviation else FEWEST_EQUAL_RUNS)

    def standard_error(self, other: "Mean") -> float:
        """Few or equal runs easily miss the rare bad one, so they vary as the other side does."""
        deviation = self.deviation + self.deviation_rounding
        if self.deviation == 0 or self.runs < _FEWEST_RUNS_FOR_A_DEVIATION:
            deviation = max(deviation, other.deviation)
        return deviation / math.sqrt(self.runs)


@dataclass(frozen=True)
class TwoMeans:
    """Both must be testable. Only the second may be rounded."""

    first: Mean
    second: Mean

    @cached_property
    def _errors(self) -> tuple[float, float]:
        return self.first.standard_error(self.second), self.second.standard_error(self.first)

    @property
    def _degrees_of_freedom(self) -> float:
        if not (total := math.hypot(*self._errors)):
            return math.inf
        sides = zip(self._errors, (self.first, self.second), strict=True)
        return 1 / sum((error / total) ** 4 / (side.runs - 1) for error, side in sides)

    @cached_property
    def p(self) -> float:
        """Two-sided, for the part of the difference that rounding cannot explain."""
        noise = 1e-12 * abs(self.second.value)
        excess = abs(self.first.value - self.second.value) - self.second.rounding - noise
        if excess <= 0 or not any(self._errors):
            return float(excess <= 0)
        from scipy.special import stdtr

        return float(2 * stdtr(self._degrees_of_freedom, -excess / math.hypot(*self._errors)))

    @cached_property
    def ratio_interval(self) -> tuple[float, float] | None:
        """The first over the second, at 95%. None if the second could be 0."""
        value, rounding = self.second.value, self.second.rounding
        if self.first.value == value and not rounding and not any(self._errors):
            return 1.0, 1.0
        from scipy.special import stdtrit

        t = float(stdtrit(self._degrees_of_freedom, 1 - SIGNIFICANCE / 2))
        if abs(value) - rounding <= t * self._errors[1]:
            return None
        ends = []
        for denominator in (value - rounding, value + rounding):
            # In units of the denominator, so that tiny or huge costs can be squared.
            ratio = self.first.value / denominator
            ours, theirs = (t * error / abs(denominator) for error in self._errors)
            shrink = 1 - theirs**2
            reach = math.hypot(ours * math.sqrt(shrink), ratio * theirs)
            ends += [(ratio - reach) / shrink, (ratio + reach) / shrink]
        return min(ends), max(ends)
