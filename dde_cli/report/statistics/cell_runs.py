"""The finished runs of one variant on one instance, and what they measure."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from dde_cli.report.statistics.estimates import Number, Sample, describe, expected_running_time
from dde_cli.store.manifest import InstanceRecord, Layout
from dde_cli.store.results import StoredRun

Standing = tuple[Number | Fraction, Number | Fraction]


@dataclass(frozen=True, eq=False)
class CellRuns:
    """Every measure but `hits` and `misses` needs at least one run."""

    instance: InstanceRecord
    variant: str
    parameters: dict[str, Any]
    layout: Layout
    runs: list[StoredRun]

    @cached_property
    def hits(self) -> int | None:
        """None where there is no target and no best-known value to hit."""
        return None if self.instance.goal is None else sum(bool(run.hit) for run in self.runs)

    @property
    def misses(self) -> int | None:
        return None if self.hits is None else len(self.runs) - self.hits

    @property
    def hit_rate(self) -> float | None:
        return None if self.hits is None else self.hits / len(self.runs)

    @cached_property
    def found(self) -> Sample:
        return describe([run.best for run in self.runs])

    @cached_property
    def generation(self) -> Sample:
        """When a run found its best; in the `generations` layout a miss counts all that it ran."""
        until_target = self.layout == "generations"
        return describe(
            [
                run.generations if until_target and not run.hit else run.best_generation
                for run in self.runs
            ]
        )

    @cached_property
    def best_evaluation(self) -> Sample:
        return describe([run.best_evaluation for run in self.runs])

    @property
    def ert_evaluations(self) -> float | None:
        return expected_running_time([_evaluations_spent(run) for run in self.runs], self.hits or 0)

    @property
    def ert_seconds(self) -> float | None:
        """A run that went on after its hit is charged its share of the time."""
        spent = [run.seconds * _evaluations_spent(run) / run.evaluations for run in self.runs]
        return expected_running_time(spent, self.hits or 0)

    @cached_property
    def standings(self) -> dict[int, Standing]:
        """By run number, a key that sorts better runs first: cost, and then evaluations."""
        return {run.run: (self._cost(run), run.best_evaluation) for run in self.runs}

    @cached_property
    def mean_standing(self) -> Standing:
        cost = describe([self._cost(run) for run in self.runs]).mean
        return _without_noise(cost) if isinstance(cost, float) else cost, self.best_evaluation.mean

    def _cost(self, run: StoredRun) -> Number:
        """A run stops at its target, so how far it overshot says nothing."""
        target = self.instance.target
        value = target if run.hit and target is not None else run.best
        if isinstance(value, float):
            value = int(value) if value.is_integer() else _without_noise(value)
        return -value if self.instance.maximize else value


def _evaluations_spent(run: StoredRun) -> int:
    return run.best_evaluation if run.hit else run.evaluations


def _without_noise(cost: float) -> float:
    """One tour summed from two starts differs in the last bits, which must not decide a rank."""
    return float(f"{cost:.12g}") if math.isfinite(cost) else cost
