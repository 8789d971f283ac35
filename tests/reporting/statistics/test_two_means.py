import numpy as np
import pytest
from scipy import stats

from dde_cli.reporting.statistics.two_means import Mean, TwoMeans


@pytest.mark.parametrize("unit", [1, 1e-200, 1e200])
def test_without_rounding_it_is_scipys_welch_test_at_any_scale(unit):
    means = TwoMeans(Mean(20 * unit, 8 * unit, 12), Mean(15 * unit, 3 * unit, 30))
    expected = stats.ttest_ind_from_stats(20, 8, 12, 15, 3, 30, equal_var=False).pvalue
    assert means.p == pytest.approx(expected)
    assert means.ratio_interval == pytest.approx(
        TwoMeans(Mean(20, 8, 12), Mean(15, 3, 30)).ratio_interval
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_the_interval_holds_the_true_ratio_19_times_in_20_and_agrees_with_the_test(sign):
    rng, covered = np.random.default_rng(1), 0
    for _ in range(2000):
        samples = sign * rng.normal(13, 6, 20), sign * rng.normal(10, 5, 30)
        means = TwoMeans(*(Mean(s.mean(), s.std(ddof=1), len(s), 0.001) for s in samples))
        low, high = means.ratio_interval
        covered += low <= 1.3 <= high
        assert (means.p < 0.05) != (low <= 1 <= high)
    assert 0.935 < covered / 2000 < 0.965


def test_a_denominator_that_could_be_zero_gives_no_interval():
    assert TwoMeans(Mean(5, 1, 30), Mean(0.1, 1, 30)).ratio_interval is None


@pytest.mark.parametrize("runs", [3, 6, 10, 30])
def test_runs_that_seldom_miss_raise_few_false_alarms(runs):
    rng, alarms = np.random.default_rng(runs), 0
    for _ in range(1000):
        samples = (100.0 + (rng.random(size) < 0.15) for size in (runs, 30))
        sides = [Mean(s.mean(), s.std(ddof=1), len(s)) for s in samples]
        alarms += all(side.is_testable for side in sides) and TwoMeans(*sides).p < 0.05
    assert alarms <= 60
