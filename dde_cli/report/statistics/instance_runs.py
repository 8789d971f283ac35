"""How the variants compare: in pairs on one instance, and by rank across instances."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

import numpy as np

from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.report.statistics.significance import (
    SIGNIFICANCE,
    friedman_p,
    holm,
    midranks,
    rank_difference_p,
    vargha_delaney,
)
from dde_cli.store.manifest import InstanceRecord
from dde_cli.store.results import StoredRun

MOST_OPPONENTS = 24


@dataclass(frozen=True)
class PairTest:
    pairs: int
    a12: float  # the chance that a run of the first variant beats one of the second
    p: float
    p_holm: float

    @property
    def significant(self) -> bool:
        return self.p_holm < SIGNIFICANCE

    def reversed(self) -> "PairTest":
        return PairTest(self.pairs, 1 - self.a12, self.p, self.p_holm)


@dataclass(frozen=True, eq=False)
class InstanceRuns:
    """The variants that have finished runs on one instance, by label."""

    instance: InstanceRecord
    cells: dict[str, CellRuns]

    @cached_property
    def leaders(self) -> list[str]:
        """The variants with the best mean standing: more than one only in an exact tie."""
        best = min(cell.mean_standing for cell in self.cells.values())
        return [label for label, cell in self.cells.items() if cell.mean_standing == best]

    @property
    def best_run(self) -> StoredRun:
        runs = (run for cell in self.cells.values() for run in cell.runs)
        return (max if self.instance.maximize else min)(runs, key=lambda run: run.best)

    @cached_property
    def opponents(self) -> list[str]:
        """Whom each variant is tested against. A large sweep has too many pairs for all."""
        return list(self.cells) if len(self.cells) <= MOST_OPPONENTS else self.leaders[:1]

    @property
    def pair_count(self) -> int:
        return math.comb(len(self.cells), 2)

    @cached_property
    def tests(self) -> dict[tuple[str, str], PairTest]:
        """All pairs are one family for Holm's correction, since the leader was picked from all."""
        pairs = list(combinations(self.opponents, 2))
        pairs += product(self.opponents, (v for v in self.cells if v not in self.opponents))
        raw = [_test(self.cells[first], self.cells[second]) for first, second in pairs]
        corrected = holm([p for _, _, p in raw], self.pair_count)
        return {
            pair: PairTest(*test, p_holm)
            for pair, test, p_holm in zip(pairs, raw, corrected, strict=True)
        }

    def test(self, first: str, second: str) -> PairTest:
        return self.tests.get((first, second)) or self.tests[second, first].reversed()

    def is_best(self, variant: str) -> bool:
        return variant in self.leaders and len(self.leaders) < len(self.cells)

    def has_best_value(self, variant: str) -> bool:
        return self.cells[variant].mean_standing[0] == self.cells[self.leaders[0]].mean_standing[0]

    def differs_from_best(self, variant: str) -> bool:
        return variant not in self.leaders and self.test(self.leaders[0], variant).significant

    def is_ahead_of_best(self, variant: str) -> bool:
        """A worse mean can hide mostly better runs."""
        return self.differs_from_best(variant) and self.test(self.leaders[0], variant).a12 < 0.5


def _test(first: CellRuns, second: CellRuns) -> tuple[int, float, float]:
    """Runs with one number share a seed, so they pair up. In a partial folder some are single."""
    ours, theirs = first.standings, second.standings
    shared = [run for run in ours if run in theirs]
    p = rank_difference_p([ours[run] for run in shared], [theirs[run] for run in shared])
    return len(shared), vargha_delaney(list(ours.values()), list(theirs.values())), p


@dataclass(frozen=True)
class Ranking:
    mean_ranks: dict[str, float]  # best first
    instances: list[str]
    p: float

    @property
    def test_name(self) -> str:
        return "Friedman test" if len(self.mean_ranks) > 2 else "sign test"


def rank_variants(by_instance: list[InstanceRuns], variants: list[str]) -> Ranking | None:
    """Friedman's test needs every variant on every instance, so it takes the largest such block."""
    everywhere = [label for label in variants if all(label in c.cells for c in by_instance)]
    line_ups = dict.fromkeys([tuple(everywhere), *(tuple(c.cells) for c in by_instance)])
    blocks = [
        (labels, [c for c in by_instance if c.cells.keys() >= set(labels)]) for labels in line_ups
    ]
    blocks = [(labels, entered) for labels, entered in blocks if min(len(labels), len(entered)) > 1]
    if not blocks:
        return None
    labels, entered = max(blocks, key=lambda block: len(block[0]) * len(block[1]))
    ranks = np.array(
        [midranks([c.cells[label].mean_standing for label in labels]) for c in entered]
    )
    means = sorted(zip(labels, ranks.mean(axis=0).tolist(), strict=True), key=lambda pair: pair[1])
    return Ranking(dict(means), [c.instance.name for c in entered], friedman_p(ranks))
