"""How the variants compare on one instance by one measure, such as the value or the effort."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from typing import Any

from dde_cli.reporting.statistics.significance import (
    SIGNIFICANCE,
    holm,
    rank_difference_p,
    rank_sum_p,
    vargha_delaney,
)

MOST_OPPONENTS = 24


@dataclass(frozen=True)
class Scores:
    """One variant's runs. Smaller is better, and a longer key only breaks ties of a shorter one."""

    by_run: dict[int, tuple[Any, ...]]
    mean: Any
    imported: bool
    comparable: bool = True  # false where failed runs distort the mean that a table shows


@dataclass(frozen=True)
class PairTest:
    pairs: int  # 0 in a test of independent samples
    a12: float  # the chance that a run of the first variant beats one of the second
    p: float
    p_holm: float = math.nan

    @property
    def significant(self) -> bool:
        return self.p_holm < SIGNIFICANCE

    def reversed(self) -> "PairTest":
        return replace(self, a12=1 - self.a12)


@dataclass(frozen=True, eq=False)
class Standings:
    """By label, the variants that have the measure."""

    scores: dict[str, Scores]

    @cached_property
    def leaders(self) -> list[str]:
        """The variants with the best mean: more than one only in an exact tie."""
        keys = {label: (not each.comparable, each.mean) for label, each in self.scores.items()}
        best = min(keys.values(), default=None)
        return [label for label, key in keys.items() if key == best]

    @cached_property
    def opponents(self) -> list[str]:
        """Whom each variant is tested against. A large sweep has too many pairs for all."""
        return list(self.scores) if len(self.scores) <= MOST_OPPONENTS else self.leaders[:1]

    @property
    def pair_count(self) -> int:
        return math.comb(len(self.scores), 2)

    @cached_property
    def tests(self) -> dict[tuple[str, str], PairTest]:
        """All pairs are one family for Holm's correction, since the leader was picked from all."""
        pairs = list(combinations(self.opponents, 2))
        pairs += product(self.opponents, (v for v in self.scores if v not in self.opponents))
        raw = [_test(self.scores[first], self.scores[second]) for first, second in pairs]
        corrected = holm([test.p for test in raw], self.pair_count)
        return {
            pair: replace(test, p_holm=p_holm)
            for pair, test, p_holm in zip(pairs, raw, corrected, strict=True)
        }

    def test(self, first: str, second: str) -> PairTest | None:
        if (second, first) in self.tests:
            return self.tests[second, first].reversed()
        return self.tests.get((first, second))

    def beats(self, first: str, second: str) -> bool:
        test = self.test(first, second)
        return test is not None and test.significant and test.a12 > 0.5

    @cached_property
    def _trailing(self) -> set[str]:
        return {label for label, each in self.scores.items() if each.comparable} - set(self.leaders)

    def is_best(self, variant: str) -> bool:
        return variant in self.leaders and bool(self._trailing)

    def is_behind_best(self, variant: str) -> bool:
        return variant in self._trailing and self.beats(self.leaders[0], variant)


def _test(first: Scores, second: Scores) -> PairTest:
    """Runs with one number share a seed, so they pair up. In a partial folder some are single."""
    length = min(len(key) for each in (first, second) for key in each.by_run.values())
    ours, theirs = (
        {run: key[:length] for run, key in each.by_run.items()} for each in (first, second)
    )
    samples = list(ours.values()), list(theirs.values())
    if first.imported or second.imported:
        return PairTest(0, vargha_delaney(*samples), rank_sum_p(*samples))
    shared = [run for run in ours if run in theirs]
    p = rank_difference_p([ours[run] for run in shared], [theirs[run] for run in shared])
    return PairTest(len(shared), vargha_delaney(*samples), p)
