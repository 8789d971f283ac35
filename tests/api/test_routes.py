"""Ends, forbidden arcs and starts, against brute force."""

import io
import math
import pickle
from itertools import pairwise, permutations

import numpy as np
import pandas as pd
import pytest

from dde_cli import DdeWarning, InputError, Knapsack, OwnProblem, load, solve

ENDS = [
    {},
    {"from_": 2},
    {"open": True},
    {"from_": 2, "open": True},
    {"to": 1},
    {"from_": 2, "to": 1},
]
ROADS = ",30,10,40,20\n10,70,0,60,40\n20,50,40,90,0\n30,0,70,30,50\n40,30,60,0,90\n"


def arcs_of(order, ends):
    is_path = ends.get("open") or "to" in ends
    return list(pairwise(order if is_path else [*order, order[0]]))


def judged(weights, order, ends):
    """The forbidden arcs that it uses, and its length."""
    legs = [weights[a - 1, b - 1] for a, b in arcs_of(order, ends)]
    return legs.count(math.inf), sum(legs)


def has_ends(order, ends):
    return ends.get("from_", order[0]) == order[0] and ends.get("to", order[-1]) == order[-1]


@pytest.mark.filterwarnings("ignore:.*is read as a distance")
@pytest.mark.parametrize("ends", ENDS, ids=str)
def test_routes_are_the_best_of_all_orders(ends):
    rng, verdicts = np.random.default_rng(1), set()
    for case in range(40):
        size = 2 + case % 5
        weights = rng.integers(-9, 60, (size, size)) / (4 if case % 3 else 1)
        weights[rng.random((size, size)) < case % 4 / 4] = math.inf
        weights = np.maximum(weights, weights.T) if case % 7 < 3 else weights
        orders = [o for o in permutations(range(1, size + 1)) if has_ends(o, ends)]
        fewest, length = min(judged(weights, order, ends) for order in orders)
        found = solve(weights, as_="matrix", **ends)
        assert tuple(found.solution) in orders
        assert (found.violation, found.best) == (fewest, length)
        assert judged(weights, found.solution, ends) == (fewest, length)
        assert len(found.forbidden_arcs) == fewest
        verdicts.add(found.feasible)
    assert verdicts == {True, False}


@pytest.mark.parametrize("ends", ENDS, ids=str)
def test_even_a_random_route_has_its_ends_and_its_true_cost(ends):
    weights = load("br17").weights
    found = solve("br17", cost_calls=1, variant={"algorithm": "random-search"}, **ends)
    assert has_ends(found.solution, ends)
    assert found.best == judged(weights, found.solution, ends)[1] == found.trace[-1].best
    assert found.best_known == (None if ends.get("open") or "to" in ends else 39)


def test_a_lax_target_does_not_settle_for_a_forbidden_arc():
    weights = np.where(np.roll(np.eye(6), 1, axis=1), 1, math.inf)
    found = solve(weights, target=1e12, variant={"algorithm": "random-search"})
    assert (found.best, found.stop_reason) == (6, "target")


def test_a_huge_arc_on_the_route_is_named():
    with pytest.warns(DdeWarning, match=r"uses (1 → 3|3 → 1) .* --no-arc 1000000000$"):
        assert solve([[0, 4, 1e9], [4, 0, 5], [1e9, 5, 0]]).best == 1e9 + 9


def test_a_frames_numeric_index_is_matched_to_its_text_columns():
    frame = pd.read_csv(io.StringIO(ROADS), index_col=0)
    for table in (frame, frame.astype("Int64").replace(0, pd.NA)):
        found = solve(table, from_=40)
        assert (found.best, found.labels[0], len(found.labels)) == (180, "40", 4)


def test_a_name_comes_before_a_number():
    frame = pd.DataFrame(1 - np.eye(3))
    with pytest.warns(DdeWarning, match="write '#2'"):
        assert solve(frame, from_=2).labels[0] == "2"
    assert solve(frame, from_="#2").labels[0] == "1"


@pytest.mark.parametrize(
    "variant",
    [None, {"mutation": "moves-random"}, {"algorithm": "genetic"}, {"algorithm": "random-search"}],
    ids=str,
)
@pytest.mark.parametrize("ends", [{}, {"open": True}], ids=str)
def test_a_start_is_never_made_worse(variant, ends):
    good = solve("ftv33", cost_calls=200_000, **ends)
    for calls in (1, 50):
        found = solve("ftv33", start=good, variant=variant, cost_calls=calls, target=0, **ends)
        assert max(row.best for row in found.trace) <= found.start_value == good.best
        assert load("ftv33", **ends).value_of(found.solution) == found.best <= good.best


def test_the_search_begins_at_the_start():
    spoiled = solve("kroA100").solution
    spoiled[10:20] = spoiled[19:9:-1]
    found = solve("kroA100", start=spoiled, cost_calls=20_000)
    assert (found.best, found.evaluations) == (21282, 1)
    assert found.saving == load("kroA100").value_of(spoiled) - 21282 > 0


def test_a_route_and_its_start_reach_a_worker():
    sent = load("br17", open=True, start=range(1, 18))
    received = pickle.loads(pickle.dumps(sent))
    assert solve(received, cost_calls=1).start_value == sent.value_of(range(1, 18))


def test_rounding_is_no_saving():
    weights = np.random.default_rng(0).random((12, 12))
    best = solve(weights + weights.T, as_="matrix").solution
    starts = (best[turn:] + best[:turn] for turn in range(12))
    found = (solve(weights + weights.T, as_="matrix", start=s, cost_calls=9999) for s in starts)
    assert {each.saving for each in found} == {0}


def test_other_problems_take_a_start():
    bag = Knapsack([6, 5, 5], [3, 2, 2], 4, ["anvil", "rope", "tent"])
    assert solve(bag, start=["rope", "tent"], cost_calls=1).best == 10
    assert solve(bag, start=[1, 0, 0]).saving == 4
    assert solve("sphere-3", start=[0, 0.5, 0], cost_calls=1).best == 0.25
    own = OwnProblem(lambda x: np.abs(x - np.arange(9)).sum(), 9)
    assert solve(own, start=np.arange(9), cost_calls=1).best == 0
    assert own.start is None
    with pytest.raises(InputError, match="weigh more than the capacity"):
        solve(bag, start=["anvil", "rope"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"from_": "Olso"}, "no place 'Olso'. Did you mean 'Oslo'"),
        ({"to": 5}, "Numbers go from 1 to 4"),
        ({"to": "Bern"}, "2 places are called 'Bern'; write #3 or #4"),
        ({"from_": 1, "to": 1, "open": True}, "cannot end where it begins"),
        ({"start": [1, 2, 3]}, "leaves out 'Bern'"),
        ({"start": [1, 2, 2, 3]}, "repeats 'Rome'"),
        ({"start": [1, 2, 3, 4], "to": "rome"}, "must end at Rome"),
    ],
)
def test_a_wrong_request_is_refused(options, cause):
    names = ["Oslo", "Rome", "Bern", "Bern"]
    with pytest.raises(InputError, match=cause):
        solve(pd.DataFrame(1 - np.eye(4), names, names), **options)


def test_only_tours_have_ends():
    with pytest.raises(InputError, match="go with a tour"):
        solve("queens-8", open=True)
