"""Rounds of racing that search the space, and a final on fresh seeds that picks the winner."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from dde_cli.experiment.tuning.candidates import Candidate
from dde_cli.experiment.tuning.proposals import Proposer
from dde_cli.experiment.tuning.ranks import Floats, block_ranks, clear_losers, ratings

_FIRST_TEST, _LEVEL = 2, 0.1
_ELITES = 3
_RUNS_A_NEWCOMER = 4
_FINAL_SHARE, _FINALISTS = 0.2, 5
_FINAL_FIRST_TEST, _FINAL_LEVEL = 5, 0.025
_GROWTH = 1.5


class Track(Protocol):
    """Where candidates run. Scores sort with the best first."""

    scores: dict[Candidate, dict[int, Any]]  # by block
    failed: set[Candidate]

    @property
    def spent(self) -> int: ...

    def run(self, candidates: Sequence[Candidate], blocks: range) -> None:
        """Do whichever of these runs are missing. Raises if every candidate fails."""


@dataclass
class Tournament:
    track: Track
    proposer: Proposer
    untuned: Candidate
    budget: int
    rounds: dict[Candidate, int] = field(default_factory=dict)
    """Every candidate, with the round that it entered."""
    finalists: list[Candidate] = field(default_factory=list)
    final_blocks: range = range(0)

    @property
    def depth(self) -> int:
        """The blocks of a round, which all rounds share."""
        return max(4, round(math.sqrt(self.budget) / 2.5))

    def winner(self) -> Candidate:
        self._search()
        return self._final()

    def ratings(self) -> dict[Candidate, float]:
        """From the rounds alone. Whoever has failed is last."""
        scores = {
            candidate: [by_block[block] for block in range(self.depth) if block in by_block]
            for candidate, by_block in self.track.scores.items()
        }
        return ratings(scores) | dict.fromkeys(self.track.failed, 1.0)

    def ranks(self, candidates: Sequence[Candidate], blocks: range) -> Floats:
        scores = self.track.scores
        return block_ranks([[scores[each][block] for each in candidates] for block in blocks])

    def _search(self) -> None:
        allowance = round((1 - _FINAL_SHARE) * self.budget)
        width = max(6, round(math.sqrt(self.budget) / 2))
        count = min(2 * width, allowance // (2 * _RUNS_A_NEWCOMER))
        newcomers = [self.untuned, *self.proposer.at_random(count)]
        elites: list[Candidate] = []
        while newcomers:
            self.rounds |= dict.fromkeys(newcomers, max(self.rounds.values(), default=0) + 1)
            elites = self._round(elites, newcomers, allowance)
            count = min(width, (allowance - self.track.spent) // _RUNS_A_NEWCOMER)
            newcomers = self.proposer.promising(count, self.ratings()) if count > 1 else []
        rated = self.ratings()
        by_rating = sorted(rated, key=rated.__getitem__)
        best = [each for each in dict.fromkeys(elites + by_rating) if each not in self.track.failed]
        affordable = (self.budget - self.track.spent) // _FINAL_FIRST_TEST - 1
        self.finalists = best[: max(1, min(_FINALISTS, affordable))]
        if self.untuned in best and self.untuned not in self.finalists:
            self.finalists.append(self.untuned)

    def _round(
        self, elites: list[Candidate], newcomers: list[Candidate], allowance: int
    ) -> list[Candidate]:
        """The new elites. The former ones stay until the newcomers have run all that they have."""
        alive = [*elites, *newcomers]
        for count in _checkpoints(_FIRST_TEST, self.depth):
            missing = sum(max(0, count - len(self.track.scores.get(each, ()))) for each in alive)
            if self.track.spent + missing > allowance:
                break
            standing, losers = self._race(alive, range(count), _LEVEL)
            # Near-equals are never clear losers, and must not use up the budget.
            room = max(_ELITES, math.ceil(len(newcomers) * _FIRST_TEST / count / _GROWTH))
            alive = [
                each
                for place, each in enumerate(standing)
                if len(self.track.scores[each]) > count or (place < room and each not in losers)
            ]
        # Where the budget cut the round short, those who have run the most have proved the most.
        return sorted(alive, key=lambda each: -len(self.track.scores[each]))[:_ELITES]

    def _final(self) -> Candidate:
        """The rounds do not count, since the finalists were picked for their luck too."""
        alive, done = self.finalists, 0
        self.final_blocks = range(self.depth, self.depth)
        for checkpoint in _checkpoints(_FINAL_FIRST_TEST, self.budget):
            count = min(checkpoint, done + (self.budget - self.track.spent) // len(alive))
            if len(alive) == 1 or count == done:
                break
            self.final_blocks, done = range(self.depth, self.depth + count), count
            standing, losers = self._race(alive, self.final_blocks, _FINAL_LEVEL)
            alive = [each for each in standing if each not in losers]
        return alive[0]

    def _race(
        self, candidates: list[Candidate], blocks: range, level: float
    ) -> tuple[list[Candidate], set[Candidate]]:
        """Those that have not failed, best first, and the clear losers among them."""
        self.track.run(candidates, blocks)
        sound = [each for each in candidates if each not in self.track.failed]
        ranks = self.ranks(sound, blocks)
        losers = {
            each for each, lost in zip(sound, clear_losers(ranks, level), strict=True) if lost
        }
        return [sound[index] for index in ranks.mean(axis=0).argsort(kind="stable")], losers


def _checkpoints(first: int, last: int) -> Iterator[int]:
    """Ever further apart, so that the fewer are left, the more runs each has under way."""
    while first < last:
        yield first
        first = math.ceil(first * _GROWTH)
    yield last
