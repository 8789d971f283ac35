"""Choosing the kernels that a variant names, and setting up its runs."""

from functools import partial
from typing import Any

import numpy as np

from dde_cli.algorithms.de.loop import advance
from dde_cli.algorithms.de.state import Operators, Settings, Workspace, new_state
from dde_cli.algorithms.de.variant import Variant
from dde_cli.engine import Run, Search, Stop
from dde_cli.engine.records import new_records
from dde_cli.kernels.arrays import Array, indices
from dde_cli.kernels.jit import kernel
from dde_cli.kernels.meter import NEVER, Meter, new_meter
from dde_cli.kernels.pointers import entry_point, pointer
from dde_cli.kernels.rng import seeded
from dde_cli.operators.crossovers import CROSSOVERS
from dde_cli.operators.mutations import MUTATIONS
from dde_cli.operators.strategies import STRATEGIES
from dde_cli.problems import Problem


@kernel
def _stay(data: Any, solution: Array, parent: Array, meter: Meter) -> None:
    """Fills the descent's place when there is no local search."""


class DifferentialEvolution(Search):
    def __init__(self, problem: Problem, variant: Variant) -> None:
        self.problem, self._variant = problem, variant
        constructed = problem.constructed_solution() if variant.start == "improved" else None
        self._constructed = np.zeros(0, problem.space.dtype) if constructed is None else constructed
        work = self._workspace()
        self._operators, self._settings = self._link(work), self._settle(work)
        self._loop = entry_point(advance, *self._arguments(0, Stop(), work))

    def start(self, seed: int, stop: Stop) -> Run:
        work = self._workspace()
        *arguments, records = self._arguments(seed, stop, work)
        loop = partial(self._loop, *arguments, records)
        return Run(loop, self.problem, records, stop, self.preparation)

    def _arguments(self, seed: int, stop: Stop, work: Workspace) -> tuple[Any, ...]:
        size, cost = self._variant.population, self._operators.cost.return_type
        state = new_state(size, self._variant.max_population or size, work, cost)
        records = new_records(work.mutant, cost, stop, self.problem.maximize)
        return seeded(seed), self._operators, self._settings, state, records

    def _link(self, work: Workspace) -> Any:
        problem, variant, rng, x = self.problem, self._variant, seeded(0), work.mutant
        mutation, kind = MUTATIONS[variant.mutation], variant.move_kind
        apply = kind.apply_best if mutation.applies_best_only and kind.apply_best else kind.apply
        cross = CROSSOVERS[str(variant.crossover)][problem.space]
        descend = problem.descents.get(variant.local_search, _stay)
        return Operators(
            sample=pointer(problem.space.sample, rng, work.bounds, x),
            choose=pointer(STRATEGIES[str(variant.strategy)], rng, 0, 0, 0),
            difference=pointer(kind.difference, rng, work.mutation, x, x, work.moves),
            scale=pointer(mutation.scale, rng, work.moves, 0.0),
            apply=pointer(apply, rng, work.mutation, work.moves, x),
            cross=pointer(cross, rng, work.crossover, 0.0, x, x, x),
            descend=pointer(descend, work.problem, x, x, new_meter()),
            cost=pointer(problem.cost, work.problem, x),
        )

    def _settle(self, work: Workspace) -> Settings:
        variant = self._variant
        f_min, f_max = (variant.f.min, variant.f.max) if variant.f else (variant.eta or 0.0,) * 2
        descends = variant.local_search != "none"
        return Settings(
            f_min=f_min,
            f_max=f_max,
            cr=variant.cr or 0.0,
            adaptive=variant.adapt == "jde",
            descends=descends,
            improves_start=descends and variant.start == "improved",
            restart_after=variant.restart or NEVER,
            lists_moves=work.moves.ndim == 2,
        )

    def _workspace(self) -> Workspace:
        problem = self.problem
        buffers = self._variant.move_kind.buffers(problem)
        return Workspace(
            problem=problem.workspace(self._variant.local_search),
            bounds=problem.bounds,
            constructed=self._constructed,
            moves=buffers.moves,
            mutation=buffers.scratch,
            mutant=np.zeros(problem.size, problem.space.dtype),
            crossover=indices(1, problem.size),
        )
