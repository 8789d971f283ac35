"""The generation loop of the paper's section 2."""

from typing import Any

from dde_cli.arrays import copy, equal
from dde_cli.engine import stop
from dde_cli.engine.state import Members, Operators, Records, Settings, Workspace
from dde_cli.engine.trace import trace
from dde_cli.jit import inlined, kernel
from dde_cli.rng import Rng, between, uniform

# The chance that jDE (Brest et al.) draws a member's F, or its cr, afresh.
_ADAPTATION_RATE = 0.1


@kernel
def advance(
    rng: Rng,
    operators: Operators,
    settings: Settings,
    population: Members,
    trials: Members,
    work: Workspace,
    records: Records,
    evaluations: int,
) -> None:
    """Go on for so many evaluations, or until the run ends. Slicing never changes a result."""
    progress = records.progress[0]
    for _ in range(evaluations):
        if progress.made == progress.size:
            progress.generation, progress.made = progress.generation + 1, 0
            if progress.stagnant_generations >= settings.restart_after:
                _restart(progress, len(population.solutions))
        i = progress.made
        if progress.founding:
            _found(rng, operators, settings, trials, work, progress, i)
        else:
            _breed(rng, operators, settings, population, trials, work, progress, i)
        progress.made += 1
        progress.evaluations += 1

        improved = progress.evaluations == 1 or trials.details[i].cost < progress.best
        if improved:
            _keep_best(records, trials, i)
        if progress.made == progress.size:
            _select(population, trials, progress)
        if improved or progress.made == progress.size:
            trace(progress, records.trace)
        progress.stop_reason = _stop_reason(settings, progress)
        if progress.stop_reason != stop.RUNNING:
            return


@inlined
def _found(
    rng: Rng,
    operators: Operators,
    settings: Settings,
    trials: Members,
    work: Workspace,
    progress: Any,
    i: int,
) -> None:
    solution, details = trials.solutions[i], trials.details[i]
    operators.sample(rng, work.bounds, solution)
    if i == 0:
        copy(work.constructed, solution)
    if settings.improves_start:
        operators.descend(work.problem, solution, solution[:0])
    details.cost = operators.cost(work.problem, solution)
    details.descended = settings.improves_start
    details.f, details.cr = (settings.f_min + settings.f_max) / 2, settings.cr


@inlined
def _breed(
    rng: Rng,
    operators: Operators,
    settings: Settings,
    population: Members,
    trials: Members,
    work: Workspace,
    progress: Any,
    i: int,
) -> None:
    x, target = population.solutions, population.details[i]
    u, trial = trials.solutions[i], trials.details[i]
    trial.f, trial.cr = _draw_f_and_cr(rng, settings, target)

    # v = x[r1] ⊕ F ⊗ (x[r2] ⊖ x[r3])
    r1, r2, r3 = operators.choose(rng, progress.size, i, progress.leader)
    length = operators.difference(rng, work.mutation, x[r2], x[r3], work.moves)
    kept = operators.scale(rng, work.moves[:length], trial.f)
    copy(x[r1], work.mutant)
    operators.apply(rng, work.mutation, work.moves[:kept], work.mutant)
    operators.cross(rng, work.crossover, trial.cr, x[i], work.mutant, u)
    progress.moves += length
    progress.lists += 1

    trial.descended = settings.descends
    if target.descended and equal(u, x[i]):
        trial.cost = target.cost
        return
    if settings.descends:
        operators.descend(work.problem, u, x[i, : len(u) if target.descended else 0])
    trial.cost = operators.cost(work.problem, u)


@inlined
def _draw_f_and_cr(rng: Rng, settings: Settings, target: Any) -> tuple[float, float]:
    fresh_f = between(rng, settings.f_min, settings.f_max)
    if not settings.adaptive:
        return fresh_f, settings.cr
    f = fresh_f if uniform(rng) < _ADAPTATION_RATE else target.f
    cr = uniform(rng) if uniform(rng) < _ADAPTATION_RATE else target.cr
    return f, cr


@inlined
def _select(population: Members, trials: Members, progress: Any) -> None:
    """A trial takes its target's place when it is no worse."""
    progress.stagnant_generations += 1
    progress.leader = 0
    for i in range(progress.size):
        cost = trials.details[i].cost
        if progress.founding or cost < population.details[i].cost:
            progress.stagnant_generations = 0
        if progress.founding or cost <= population.details[i].cost:
            copy(trials.solutions[i], population.solutions[i])
            population.details[i] = trials.details[i]
        if population.details[i].cost < population.details[progress.leader].cost:
            progress.leader = i
    progress.founding = False


@inlined
def _restart(progress: Any, largest_size: int) -> None:
    progress.founding = True
    progress.fruitless_restarts += 1
    progress.size = min(2 * progress.size, largest_size)


@inlined
def _keep_best(records: Records, trials: Members, i: int) -> None:
    progress = records.progress[0]
    copy(trials.solutions[i], records.best)
    progress.best = trials.details[i].cost
    progress.best_generation, progress.best_evaluation = progress.generation, progress.evaluations
    progress.fruitless_restarts = 0


@inlined
def _stop_reason(settings: Settings, progress: Any) -> int:
    if progress.best <= progress.target:
        return stop.TARGET
    if progress.made == progress.size and progress.generation >= settings.generations:
        return stop.GENERATIONS
    if progress.evaluations >= settings.evaluations:
        return stop.EVALUATIONS
    if progress.fruitless_restarts > settings.fruitless_restarts:
        return stop.RESTARTS
    return stop.RUNNING
