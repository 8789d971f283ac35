import math

import pytest

from dde_cli.reporting.statistics.analysis import Analysis


@pytest.fixture
def duel(make_results):
    def make(a, b, **options):
        return Analysis(make_results({("x", "A"): a, ("x", "B"): b}, **options)).by_instance["x"]

    return make


def test_a_quick_failure_never_beats_a_slow_success(duel):
    runs = duel([(101, 0)] * 6, [(100, 99)] * 6)
    for standings in (runs.by_value, runs.by_effort, runs.by_value_then_effort):
        assert standings.leaders == ["B"]
        assert (standings.test("B", "A").a12, standings.test("A", "B").a12) == (1, 0)
        assert standings.beats("B", "A")


def test_runs_that_hit_are_told_apart_by_effort_and_not_by_overshoot(duel):
    runs = duel([(90, 9)], [(100, 8)])
    assert (runs.by_value.leaders, runs.by_effort.leaders) == (["A", "B"], ["B"])


def test_a_maximised_problem_orders_the_other_way(duel):
    runs = duel([(90, 1)], [(95, 9)], maximize=True)
    assert (runs.by_value.leaders, runs.best_found) == (["B"], 95)


def test_a_difference_of_one_in_a_huge_cost_counts(duel):
    assert duel([(2**60 + 1, 1)], [(2**60, 9)], best_known=None).by_value.leaders == ["B"]


def test_rounding_noise_in_a_cost_does_not_count(duel):
    assert duel([(0.1 + 0.2, 1)], [(0.3, 9)], best_known=None).by_value.leaders == ["A", "B"]


def test_only_runs_that_both_variants_finished_are_paired(duel):
    assert duel([(100, 1)] * 6, [(100, 2)] * 4).by_effort.test("A", "B").pairs == 4


@pytest.mark.parametrize("maximize", [False, True])
def test_feasible_beats_infeasible_and_then_the_smaller_violation_wins(make_results, maximize):
    runs = {"hopeless": (0, 1, math.inf), "far": (0, 1, 7.0), "near": (0, 9, 0.5), "poor": (50, 9)}
    results = make_results({("x", v): [run] for v, run in runs.items()}, maximize=maximize)
    standings = Analysis(results).by_instance["x"].by_value
    assert sorted(runs, key=lambda v: standings.scores[v].mean) == list(runs)[::-1]
    assert [standings.test(v, "far").a12 for v in ("hopeless", "near", "poor")] == [0, 1, 1]


def test_imported_runs_are_tested_unpaired_and_by_value_alone(duel):
    runs = duel([(101, 1)] * 4, [(102, 1)] * 5, kinds={"B": "imported with times"})
    for standings in (runs.by_value, runs.by_value_then_effort):
        test = standings.test("A", "B")
        assert (test.pairs, test.p) == (0, pytest.approx(2 / math.comb(9, 4)))
    tied = duel([(100, 1)] * 9, [(100, 9)] * 9, kinds={"B": "imported with times"})
    assert tied.by_value_then_effort.test("A", "B").p == 1
    assert tied.by_effort.test("A", "B") is None


def test_holm_corrects_over_the_pairs_of_an_instance(make_results):
    cells = {("x", label): [(100, effort)] * 6 for effort, label in enumerate("ABC")}
    test = Analysis(make_results(cells)).by_instance["x"].by_effort.test("A", "C")
    assert (test.p, test.p_holm, test.significant) == (2 / 64, 6 / 64, False)


def test_a_large_sweep_tests_against_the_leader_and_corrects_for_all_pairs(make_results):
    cells = {("x", f"v{n}"): [(100, 50 - n)] * 15 for n in range(25)}
    standings = Analysis(make_results(cells)).by_instance["x"].by_effort
    assert set(standings.tests) == {("v24", f"v{n}") for n in range(24)}
    assert standings.test("v0", "v24").p_holm == 300 * 2 / 2**15


def test_of_too_many_variants_the_best_are_kept_in_spec_order(make_results):
    cells = {("x", v): [(100, effort)] for v, effort in zip("ABCD", (9, 2, 7, 1), strict=True)}
    assert Analysis(make_results(cells)).foremost_variants(2) == ["B", "D"]


SWAP, OR_OPT = {"local_search": "swap"}, {"local_search": "or-opt"}


@pytest.mark.parametrize(
    ("options", "effort"),
    [
        ({}, "evaluations"),
        ({"parameters": {"A": SWAP, "B": SWAP | {"population": 8}}}, "evaluations"),
        ({"parameters": {"A": SWAP}}, "cost_calls"),
        ({"parameters": {"A": SWAP, "B": OR_OPT}}, "cost_calls"),
        ({"parameters": {"A": SWAP, "B": SWAP | {"start": "improved"}}}, "cost_calls"),
        ({"kinds": {"B": "rival"}}, "evaluations"),
        ({"kinds": {"B": "rival"}, "parameters": {"A": SWAP, "B": SWAP}}, "cost_calls"),
        ({"kinds": {"B": "rival"}, "parameters": {"B": {"algorithm": "my.py:f"}}}, "cost_calls"),
        ({"kinds": {"B": "solver"}}, "seconds"),
        ({"kinds": {"B": "solver"}, "effort": "cost_calls"}, "cost_calls"),
        ({"kinds": {"B": "imported"}, "parameters": {"A": SWAP}}, "evaluations"),
        ({"kinds": {"A": "format 1", "B": "format 1"}, "parameters": {"A": SWAP}}, "cost_calls"),
        ({"stop": {"seconds": 3600}}, "seconds"),
        ({"stop": {"seconds": "n*n"}, "effort": "evaluations"}, "evaluations"),
    ],
)
def test_the_effort_is_the_fair_one(duel, options, effort):
    assert duel([(100, 1)], [(100, 1)], **options).effort.name == effort


def test_the_effort_decides_who_is_quicker(duel):
    cells, options = ([(100, 1)], [(100, 9)]), {"parameters": {"A": SWAP}}
    assert duel(*cells, **options).by_effort.leaders == ["B"]
    assert duel(*cells, **options, effort="evaluations").by_effort.leaders == ["A"]
