import pytest

from dde_cli.report.findings import instance_finding, overall_findings
from dde_cli.report.statistics.analysis import Analysis


def contest_of(make_results, a, b, **options):
    return Analysis(make_results({("x", "A"): a, ("x", "B"): b}, **options)).by_instance["x"]


def test_a_quick_failure_never_beats_a_slow_success(make_results):
    instance_runs = contest_of(make_results, [(101, 0)] * 6, [(100, 99)] * 6)
    assert instance_runs.leaders == ["B"]
    assert instance_runs.test("B", "A").a12 == 1
    assert instance_runs.test("A", "B").a12 == 0
    assert instance_runs.differs_from_best("A")


def test_runs_that_hit_are_told_apart_by_effort_and_not_by_overshoot(make_results):
    assert contest_of(make_results, [(90, 9)], [(100, 8)]).leaders == ["B"]


def test_a_maximised_problem_orders_the_other_way(make_results):
    instance_runs = contest_of(make_results, [(90, 1)], [(95, 9)], maximize=True)
    assert instance_runs.leaders == ["B"]
    assert instance_runs.best_run.best == 95


def test_a_difference_of_one_in_a_huge_cost_counts(make_results):
    instance_runs = contest_of(make_results, [(2**60 + 1, 1)], [(2**60, 9)], best_known=None)
    assert instance_runs.leaders == ["B"]


def test_rounding_noise_in_a_cost_does_not_count(make_results):
    instance_runs = contest_of(make_results, [(0.1 + 0.2, 1)], [(0.3, 9)], best_known=None)
    assert instance_runs.leaders == ["A"]


def test_only_runs_that_both_variants_finished_are_paired(make_results):
    assert contest_of(make_results, [(100, 1)] * 6, [(100, 2)] * 4).test("A", "B").pairs == 4


def test_holm_corrects_over_the_pairs_of_an_instance(make_results):
    cells = {("x", label): [(100, effort)] * 6 for effort, label in enumerate("ABC")}
    analysis = Analysis(make_results(cells))
    test = analysis.by_instance["x"].test("A", "C")
    assert (test.p, test.p_holm, test.significant) == (2 / 64, 6 / 64, False)
    assert "at least 7 runs" in overall_findings(analysis)[-1]


def test_a_large_sweep_tests_against_the_leader_and_corrects_for_all_pairs(make_results):
    cells = {("x", f"v{n}"): [(100, 50 - n)] * 15 for n in range(25)}
    instance_runs = Analysis(make_results(cells)).by_instance["x"]
    assert set(instance_runs.tests) == {("v24", f"v{n}") for n in range(24)}
    assert instance_runs.test("v0", "v24").p_holm == 300 * 2 / 2**15


def test_ranks_use_the_largest_block_of_variants_and_instances(make_results):
    cells = {(name, v): [(100, effort)] for name in "xyz" for effort, v in enumerate("ABC")}
    cells["z", "A"] = [(100, 50)]
    cells["other", "D"] = [(100, 1)]
    analysis = Analysis(make_results(cells))
    assert analysis.ranking.instances == ["x", "y", "z"]
    assert analysis.ranking.mean_ranks == pytest.approx({"A": 5 / 3, "B": 5 / 3, "C": 8 / 3})
    assert "3 instances that A, B and C all ran on, A and B rank" in overall_findings(analysis)[1]


def test_of_too_many_variants_the_best_are_kept_in_spec_order(make_results):
    cells = {("x", v): [(100, effort)] for v, effort in zip("ABCD", (9, 2, 7, 1), strict=True)}
    assert Analysis(make_results(cells)).foremost_variants(2) == ["B", "D"]


@pytest.mark.parametrize(
    ("a", "b", "said"),
    [
        ([(100, 1)] * 6, [(100, 2)] * 6, "significantly better than B"),
        ([(100, 1)] * 2, [(100, 2)] * 2, "lead of A over B could be chance"),
        ([(101, 1)] * 2, [(100, 1), (109, 1)], "B hit more often: 1 of 2"),
        ([(100, 1)] * 2, [(100, 1)] * 2, "A and B tie"),
        ([(105, 1)], [(106, 1)], "never the target of 100"),
        ([(102, 1)] * 20, [(101, 1)] * 19 + [(999, 1)], "significantly behind B"),
    ],
)
def test_the_finding_claims_what_the_test_shows(make_results, a, b, said):
    assert said in instance_finding(contest_of(make_results, a, b))


@pytest.mark.parametrize(
    ("best", "maximize", "beaten"),
    [
        *[(99, False, True), (101, True, True)],
        *[(101, False, False), (99, True, False), (100, False, False), (100 - 1e-11, False, False)],
    ],
)
def test_beating_the_best_known_value_is_pointed_out(make_results, best, maximize, beaten):
    results = make_results({("x", "A"): [(100, 1), (best, 2)]}, maximize=maximize)
    findings = " ".join(overall_findings(Analysis(results)))
    assert ("beats the best-known value of 100" in findings) == beaten
    assert (f"run 2 of A found {best}," in findings) == beaten
