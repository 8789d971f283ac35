"""The race itself, on made-up scores whose best candidate is known."""

from math import log
from pathlib import Path
from random import Random

import numpy as np
import pytest

from dde_cli.experiment.tuning.plan import plan_tuning
from dde_cli.experiment.tuning.proposals import Proposer
from dde_cli.experiment.tuning.racing import Tournament
from dde_cli.experiment.tuning.ranks import block_ranks, clear_losers, ratings

RANGES = {"cr": {"from": 0, "to": 1}, "population": {"from": 4, "to": 400, "log": True}}


class MadeUpTrack:
    def __init__(self, score):
        self.scores, self.failed, self.spent, self._score = {}, set(), 0, score

    def run(self, candidates, blocks):
        for candidate in candidates:
            scores = self.scores.setdefault(candidate, {})
            for block in (block for block in blocks if block not in scores):
                scores[block] = self._score(candidate.fitted["queens-9"], block)
                self.spent += 1


def tournament(score, budget, variant=RANGES):
    tune = {"instances": "queens-9", "runs": budget, "variant": variant}
    spec = {"instances": "queens-8", "stop": {"cost_calls": 9}, "tune": tune}
    plan = plan_tuning(spec | {"defaults": {"mutation": "moves-first"}}, Path("out"), 1, print)
    proposer = Proposer(plan.maker, plan.untuned, 1)
    return Tournament(MadeUpTrack(score), proposer, plan.untuned, budget)


def distance(variant):
    return abs(variant.cr - 0.2) + abs(log(variant.population / 10)) / 4


def test_it_homes_in_on_the_best_and_spends_little_on_the_worst():
    noise = Random(1)
    race = tournament(lambda variant, block: distance(variant) + noise.gauss(0, 0.03), 400)
    assert distance(race.winner().fitted["queens-9"]) < 0.08
    distances = {each: distance(each.fitted["queens-9"]) for each in race.rounds}
    first, later = ([d for c, d in distances.items() if (race.rounds[c] > 1) == i] for i in (0, 1))
    assert np.median(later) < np.median(first) / 2
    worst = [each for each in distances if distances[each] > 0.7 and each is not race.untuned]
    assert {len(race.track.scores[each]) for each in worst} == {2}


def test_the_scale_of_a_block_decides_nothing():
    def winner(scale):
        noise = Random(1)
        race = tournament(
            lambda v, block: (distance(v) + noise.random()) * scale ** (block % 3), 80
        )
        return race.winner().settings

    assert winner(1) == winner(1000)


def test_luck_in_the_rounds_does_not_win_the_final():
    def score(variant, block):
        return (variant.cr if block < race.depth else -variant.cr) if variant.cr < 0.5 else 9

    race = tournament(score, 200, {"cr": [0.1, 0.2, 0.3, 0.9]})
    assert race.winner().settings["cr"] == 0.3
    assert min(race.ratings().items(), key=lambda item: item[1])[0].settings["cr"] == 0.1


@pytest.mark.parametrize("choices", [[0.1, 0.2], [0.6, 0.60]], ids=["worse", "no others"])
def test_the_untuned_variant_wins_if_nothing_beats_it(choices):
    race = tournament(lambda variant, block: abs(variant.cr - 0.6), 60, {"cr": choices})
    assert race.winner() is race.untuned


@pytest.mark.parametrize("budget", [50, 51, 67, 99, 150])
@pytest.mark.parametrize("spread", [0, 1])
def test_the_budget_holds_and_leaves_room_for_a_final(budget, spread):
    noise = Random(budget)
    race = tournament(lambda variant, block: spread * noise.random(), budget)
    race.winner()
    assert 0.8 * budget < race.track.spent <= budget
    assert len(race.finalists) >= 2
    assert len(race.final_blocks) >= 5


def test_ties_share_their_rank():
    assert block_ranks([[(1, 5), (0, 9), (1, 5)]]).tolist() == [[2.5, 1, 2.5]]


def test_clear_losers_are_those_of_conovers_formula():
    # The rank sums are 5, 7 and 12. With t(0.95, 6) = 1.943 and a variance of (1.5 + 1) / 6,
    # the critical difference is 1.943 * sqrt(2 * 4 * 2.5 / 6) = 3.55.
    ranks = np.array([[1, 2, 3], [1, 2, 3], [2, 1, 3], [1, 2, 3]], float)
    assert clear_losers(ranks, 0.05).tolist() == [False, False, True]
    assert not clear_losers(np.full((9, 3), 2.0), 0.05).any()


def test_coming_last_among_the_best_is_better_than_being_dropped():
    rated = ratings({"best": [1] * 9, "second": [2] * 9, "dropped": [3], "worst": [4]})
    assert sorted(rated, key=rated.get) == ["best", "second", "dropped", "worst"]
    overtaken = ratings({"lucky": [1, 5, 5], "steady": [2, 2, 2], "dropped": [3]})
    assert overtaken["steady"] < overtaken["lucky"] < overtaken["dropped"]
