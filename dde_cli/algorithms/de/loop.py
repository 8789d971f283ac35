"""The generation loop of the paper's section 2."""

from typing import Any

from dde_cli.algorithms.de.state import Members, Operators, Settings, State
from dde_cli.engine.records import Records, must_pause, record
from dde_cli.engine.trace import count_move_list, sample_if_due
from dde_cli.kernels.arrays import copy, equal
from dde_cli.kernels.jit import inlined, kernel
from dde_cli.kernels.rng import Rng, between, uniform

# The chance that jDE (Brest et al.) draws a member's F, or its cr, afresh.
_ADAPTATION_RATE = 0.1


@kernel
def advance(
    rng: Rng, operators: Operators, settings: Settings, state: State, records: Records
) -> None:
    progress, counters, trials = records.progress, state.counters, state.trials
    while True:
        if counters.made == counters.size:
            progress.generation, counters.made = progress.generation + 1, 0
            if counters.stagnant_generations >= settings.restart_after:
                _restart(counters, progress, len(trials.solutions))
        i = counters.made
        if counters.founding:
            _found(rng, operators, settings, state, records, i)
        else:
            _breed(rng, operators, settings, state, records, i)
        counters.made += 1

        improved = record(records, trials.solutions[i], trials.details[i].cost)
        ends_generation = counters.made == counters.size
        if ends_generation:
            _select(state.population, trials, counters)
        if improved or ends_generation:
            sample_if_due(records.trace, progress, records.meter)
        if must_pause(records, ends_generation):
            return


@inlined
def _found(
    rng: Rng, operators: Operators, settings: Settings, state: State, records: Records, i: int
) -> None:
    trials, work = state.trials, state.work
    solution, details = trials.solutions[i], trials.details[i]
    operators.sample(rng, work.bounds, solution)
    if i == 0:
        copy(work.constructed, solution)
    if settings.improves_start:
        operators.descend(work.problem, solution, solution[:0], records.meter)
    details.cost = operators.cost(work.problem, solution)
    details.descended = settings.improves_start
    details.f, details.cr = (settings.f_min + settings.f_max) / 2, settings.cr


@inlined
def _breed(
    rng: Rng, operators: Operators, settings: Settings, state: State, records: Records, i: int
) -> None:
    population, trials, work = state.population, state.trials, state.work
    counters = state.counters
    x, target = population.solutions, population.details[i]
    u, trial = trials.solutions[i], trials.details[i]
    trial.f, trial.cr = _draw_f_and_cr(rng, settings, target)

    # v = x[r1] ⊕ F ⊗ (x[r2] ⊖ x[r3])
    r1, r2, r3 = operators.choose(rng, counters.size, i, counters.leader)
    length = operators.difference(rng, work.mutation, x[r2], x[r3], work.moves)
    kept = operators.scale(rng, work.moves[:length], trial.f)
    copy(x[r1], work.mutant)
    operators.apply(rng, work.mutation, work.moves[:kept], work.mutant)
    operators.cross(rng, work.crossover, trial.cr, x[i], work.mutant, u)
    if settings.lists_moves:
        count_move_list(records.trace, length)

    trial.descended = settings.descends
    if settings.descends and not (target.descended and equal(u, x[i])):
        parent = x[i, : len(u) if target.descended else 0]
        operators.descend(work.problem, u, parent, records.meter)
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
def _select(population: Members, trials: Members, counters: Any) -> None:
    """A trial takes its target's place when it is no worse."""
    counters.stagnant_generations += 1
    counters.leader = 0
    for i in range(counters.size):
        cost = trials.details[i].cost
        if counters.founding or cost < population.details[i].cost:
            counters.stagnant_generations = 0
        if counters.founding or cost <= population.details[i].cost:
            copy(trials.solutions[i], population.solutions[i])
            population.details[i] = trials.details[i]
        if population.details[i].cost < population.details[counters.leader].cost:
            counters.leader = i
    counters.founding = False


@inlined
def _restart(counters: Any, progress: Any, largest_size: int) -> None:
    counters.founding = True
    counters.size = min(2 * counters.size, largest_size)
    progress.fruitless_restarts += 1
