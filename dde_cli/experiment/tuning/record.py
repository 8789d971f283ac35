"""What the folder keeps of a finished tournament."""

from importlib.metadata import version
from typing import Any

from dde_cli.common.machine import package_versions
from dde_cli.experiment.tuning.candidates import Candidate, shown_value
from dde_cli.experiment.tuning.plan import TuningPlan
from dde_cli.experiment.tuning.racing import Tournament
from dde_cli.experiment.tuning.ranks import block_ranks
from dde_cli.experiment.tuning.training import Result, Training
from dde_cli.spec.tune_space import Choice, Interval
from dde_cli.store.tuning import CandidateRecord, ParameterRecord, TuningRecord


def tuning_record(
    plan: TuningPlan, tournament: Tournament, training: Training, winner: Candidate
) -> TuningRecord:
    parameters, rated = plan.maker.space.parameters, tournament.ratings()
    final_ranks: dict[Candidate, list[float]] = {each: [] for each in tournament.finalists}
    for block in tournament.final_blocks:
        present = [each for each in tournament.finalists if block in training.scores[each]]
        ranks = block_ranks([[training.scores[each][block] for each in present]])[0]
        for each, rank in zip(present, ranks.tolist(), strict=True):
            final_ranks[each].append(rank)

    def described(number: int, candidate: Candidate) -> CandidateRecord:
        results = [score.result for score in training.scores[candidate].values()]
        failure = training.failures.get(candidate)
        return CandidateRecord(
            number=number,
            round=tournament.rounds[candidate],
            untuned=candidate is plan.untuned,
            values={p.name: _value(p, candidate) for p in parameters},
            runs=len(results),
            infeasible=results.count(Result.INFEASIBLE),
            failure=None if failure is None else str(failure),
            rating=rated[candidate],
            final_ranks=final_ranks.get(candidate),
        )

    candidates = list(training.scores)
    return TuningRecord(
        name=plan.file.name,
        seed=plan.seed,
        test_seed=plan.test_seed,
        budget=plan.budget,
        stop=plan.stop,
        effort=plan.effort,
        training=[instance.name for instance in plan.training],
        test=[listed.instance.name for listed in plan.test],
        overlap=plan.overlap,
        parameters=list(map(_parameter, parameters)),
        candidates=[described(number, each) for number, each in enumerate(candidates, start=1)],
        winner=candidates.index(winner) + 1,
        variant={key: shown_value(value) for key, value in winner.settings.items()},
        versions=package_versions() | {"optuna": version("optuna")},
    )


def _parameter(parameter: Choice | Interval) -> ParameterRecord:
    if isinstance(parameter, Choice):
        return ParameterRecord(name=parameter.name)
    ends = (parameter.least, parameter.most)
    return ParameterRecord(name=parameter.name, range=ends, log=parameter.log)


def _value(parameter: Choice | Interval, candidate: Candidate) -> Any:
    """None where it has no effect. The untuned variant shows the defaults that it ran with."""
    value: Any = candidate.settings
    if not candidate.draw:
        value = {"algorithm": "de"} | next(iter(candidate.fitted.values())).parameters
    for key in parameter.keys:
        value = value.get(key) if isinstance(value, dict) else value
    return shown_value(value)
