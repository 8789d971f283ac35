"""New candidates: at random at first, and then from Optuna's tree-structured Parzen estimator."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.util import find_spec
from random import Random
from typing import Any

from dde_cli.errors import InputError
from dde_cli.experiment.tuning.candidates import Candidate, CandidateMaker, UnfitError
from dde_cli.spec.tune_space import Choice, Draw, Interval

_MODEL_TRIES = 2
_RANDOM_TRIES = 1000
# An estimator's cost grows with what it is told, so of a long history it gets a sample.
_BEST_TOLD, _OTHERS_TOLD = 50, 250


def require_optuna() -> None:
    if find_spec("optuna") is None:
        raise InputError("tuning needs Optuna: pip install 'dde-cli[tune]'")


class Proposer:
    """Each candidate that it gives fits, and behaves like none before."""

    def __init__(self, maker: CandidateMaker, untuned: Candidate, seed: int) -> None:
        self._maker = maker
        self._rng = Random(seed)
        self._behaviours = {untuned.behaviour}
        self._unfit: list[Draw] = []

    def at_random(self, count: int) -> list[Candidate]:
        """Fewer, if the space has no more."""
        found: list[Candidate] = []
        misses = 0
        while len(found) < count and misses < _RANDOM_TRIES:
            try:
                new = self._if_new(self._maker.space.draw(self._rng))
            except UnfitError:
                new = []
            found += new
            misses = 0 if new else misses + 1
        return found

    def promising(self, count: int, ratings: Mapping[Candidate, float]) -> list[Candidate]:
        found: list[Candidate] = []
        distributions = {p.name: _distribution(p) for p in self._maker.space.parameters}
        with _optuna_hushed():
            study = self._study(ratings, distributions)
            for _ in range(_MODEL_TRIES * count):
                draw = study.ask(distributions).params
                try:
                    found += self._if_new(draw)
                except UnfitError:
                    self._unfit.append(draw)
                if len(found) == count:
                    break
        return found + self.at_random(count - len(found))

    def _if_new(self, draw: Draw) -> list[Candidate]:
        candidate = self._maker.at(draw)
        if (behaviour := candidate.behaviour) in self._behaviours:
            return []
        self._behaviours.add(behaviour)
        return [candidate]

    def _study(self, ratings: Mapping[Candidate, float], distributions: dict[str, Any]) -> Any:
        """A new one each time, as ratings change and a finished trial's value cannot.

        Trials hold only the parameters that had an effect, which `group` lets the sampler model.
        What did not fit counts as worst, or else the sampler would take it for unexplored.
        """
        import optuna

        rated = [(c.draw, ratings[c]) for c in sorted(ratings, key=ratings.__getitem__) if c.draw]
        others = [*rated[_BEST_TOLD:], *((draw, 1.0) for draw in self._unfit)]
        told = rated[:_BEST_TOLD] + self._rng.sample(others, min(len(others), _OTHERS_TOLD))
        sampler = optuna.samplers.TPESampler(
            seed=self._rng.getrandbits(32),
            n_startup_trials=0,
            multivariate=True,
            group=True,
            constant_liar=True,
        )
        study = optuna.create_study(sampler=sampler)
        # The sampler gives the first trials of a large group the least weight, taking them for old.
        for draw, rating in self._rng.sample(told, len(told)):
            used = {name: distributions[name] for name in draw}
            study.add_trial(
                optuna.trial.create_trial(params=draw, distributions=used, value=rating)
            )
        return study


def _distribution(parameter: Choice | Interval) -> Any:
    from optuna import distributions

    if isinstance(parameter, Choice):
        return distributions.CategoricalDistribution(range(len(parameter.values)))
    kind = distributions.IntDistribution if parameter.whole else distributions.FloatDistribution
    return kind(parameter.least, parameter.most, log=parameter.log)


@contextmanager
def _optuna_hushed() -> Iterator[None]:
    import optuna

    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)
