"""A variant compiled for a problem, and the runs that it makes."""

import math
import time
from typing import Any

import numpy as np

from dde_cli import scores
from dde_cli.arrays import Array, indices
from dde_cli.engine import state
from dde_cli.engine.linking import link
from dde_cli.engine.stop import REASONS, RUNNING, SECONDS, Stop
from dde_cli.engine.trace import read_trace
from dde_cli.engine.variant import Variant
from dde_cli.jit import kernel
from dde_cli.operators.crossovers import CROSSOVERS
from dde_cli.operators.mutations import MUTATIONS
from dde_cli.operators.strategies import STRATEGIES
from dde_cli.outcome import Outcome
from dde_cli.problems import Problem
from dde_cli.rng import seeded

_NEVER = 2**63 - 1
_SLICE_SECONDS = 0.02
_SLICE_GROWTH = 16


@kernel
def _stay(data: Any, solution: Array, parent: Array) -> None:
    """Fills the descent's place when there is no local search."""


class Search:
    """Making one compiles or loads its kernels. Any number of threads may then start runs."""

    def __init__(self, problem: Problem, variant: Variant) -> None:
        self.problem = problem
        self.variant = variant = variant.fitted(problem)
        constructed = problem.constructed_solution() if variant.start == "improved" else None
        self._constructed = np.zeros(0, problem.space.dtype) if constructed is None else constructed

        mutation, kind = MUTATIONS[variant.mutation], variant.move_kind
        operators = state.Operators(
            sample=problem.space.sample,
            choose=STRATEGIES[str(variant.strategy)],
            difference=kind.difference,
            scale=mutation.scale,
            apply=kind.apply_best if mutation.applies_best_only and kind.apply_best else kind.apply,
            cross=CROSSOVERS[str(variant.crossover)][problem.space],
            descend=problem.descents.get(variant.local_search, _stay),
            cost=problem.cost,
        )
        self.linked = link(operators, self.settings(Stop()), self.workspace())

    def start(self, seed: int, stop: Stop) -> "Run":
        return Run(self, seed, stop)

    def run(self, seed: int, stop: Stop) -> Outcome:
        run = self.start(seed, stop)
        while not run.advance():
            pass
        return run.outcome()

    def settings(self, stop: Stop) -> state.Settings:
        variant = self.variant
        f_min, f_max = (variant.f.min, variant.f.max) if variant.f else (variant.eta or 0.0,) * 2
        descends = variant.local_search != "none"
        return state.Settings(
            f_min=f_min,
            f_max=f_max,
            cr=variant.cr or 0.0,
            adaptive=variant.adapt == "jde",
            descends=descends,
            improves_start=descends and variant.start == "improved",
            restart_after=variant.restart or _NEVER,
            generations=_limit(stop.generations),
            evaluations=_limit(stop.evaluations),
            fruitless_restarts=_limit(stop.fruitless_restarts),
        )

    def workspace(self) -> state.Workspace:
        problem = self.problem
        buffers = self.variant.move_kind.buffers(problem)
        return state.Workspace(
            problem=problem.workspace(self.variant.local_search),
            bounds=problem.bounds,
            constructed=self._constructed,
            moves=buffers.moves,
            mutation=buffers.scratch,
            mutant=np.zeros(problem.size, problem.space.dtype),
            crossover=indices(1, problem.size),
        )


class Run:
    """Advances in slices, between which its owner can show progress or give up."""

    def __init__(self, search: Search, seed: int, stop: Stop) -> None:
        self._problem, self._stop, self._loop = search.problem, stop, search.linked.advance
        variant, work, cost = search.variant, search.workspace(), search.linked.cost_type
        capacity = variant.max_population or variant.population
        self._records = state.new_records(work.mutant, cost)
        self._progress = self._records.progress[0]
        self._progress["size"], self._progress["founding"] = variant.population, True
        self._progress["target"] = _target_cost(stop, self._problem.maximize, cost)
        self._problem_data = work.problem
        self._arguments = (
            seeded(seed),
            search.linked.operators,
            search.settings(stop),
            state.new_members(capacity, work.mutant, cost),
            state.new_members(capacity, work.mutant, cost),
            work,
            self._records,
        )
        self._counts_moves = work.moves.ndim == 2
        self._slice = 1
        self.seconds = 0.0

    def advance(self) -> bool:
        """Do a slice of work, and say whether the run has ended."""
        if self._progress["stop_reason"] != RUNNING:
            return True
        started = time.perf_counter()
        try:
            self._loop(*self._arguments, self._slice)
        except Exception as error:
            raise self._problem.explain(error) from None
        finally:
            elapsed = time.perf_counter() - started
            self.seconds += elapsed

        left = math.inf if self._stop.seconds is None else self._stop.seconds - self.seconds
        if left <= 0 and self._progress["stop_reason"] == RUNNING:
            self._progress["stop_reason"] = SECONDS
        growth = min(min(_SLICE_SECONDS, left) / max(elapsed, 1e-9), _SLICE_GROWTH)
        self._slice = max(int(self._slice * growth), 1)
        return bool(self._progress["stop_reason"] != RUNNING)

    def hurry(self) -> None:
        """From any thread: cut descents short where they allow it. The run will not replay."""
        if hasattr(self._problem_data, "hurried"):
            self._problem_data.hurried[0] = True

    @property
    def fraction_done(self) -> float:
        """By the nearest limit. Reaching the target can end the run at any time before."""
        used = (
            (self._progress["generation"], self._stop.generations),
            (self._progress["evaluations"], self._stop.evaluations),
            (self.seconds, self._stop.seconds),
        )
        return min(max((float(done) / limit for done, limit in used if limit), default=0.0), 1.0)

    @property
    def evaluations(self) -> int:
        return int(self._progress["evaluations"])

    @property
    def best(self) -> float:
        return self._shown(self._progress["best"].item())

    def outcome(self) -> Outcome:
        progress = dict(zip(self._progress.dtype.names, self._progress.item(), strict=True))
        best = self._shown(progress["best"])
        self._problem.confirm(self._records.best, best)
        return Outcome(
            best=best,
            solution=tuple((self._records.best + self._problem.space.shown_from).tolist()),
            best_generation=progress["best_generation"],
            best_evaluation=progress["best_evaluation"],
            generations=progress["generation"],
            evaluations=progress["evaluations"],
            seconds=self.seconds,
            stop_reason=REASONS[progress["stop_reason"]],
            trace=read_trace(progress, self._records.trace, self._shown, self._counts_moves),
        )

    def _shown(self, cost: float) -> float:
        return 0 - cost if self._problem.maximize else cost


def _limit(value: int | None) -> int:
    return _NEVER if value is None else min(int(value), _NEVER)


def _target_cost(stop: Stop, maximize: bool, cost: np.dtype[Any]) -> float:
    """The highest cost that ends the run."""
    sign, is_real = -1 if maximize else 1, cost.kind == "f"
    highest = -math.inf if stop.bound is None else sign * stop.bound
    if stop.target is not None:
        slack = scores.tolerance(stop.target) if is_real else 0
        highest = max(highest, sign * stop.target + slack)
    return highest if is_real else math.floor(max(-_NEVER, min(highest, _NEVER)))
