import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from dde_cli.reporting.statistics.estimates import describe, expected_running_time, wilson_interval
from dde_cli.reporting.wording import mean_and_deviation, percent


def test_the_deviation_is_the_sample_one():
    sample = describe([2, 4, 4, 4, 5, 5, 7, 9])
    assert sample.mean == 5
    assert sample.deviation == pytest.approx(math.sqrt(32 / 7))


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 30])
def test_quartiles_agree_with_numpy(size):
    values = np.random.default_rng(size).normal(size=size).tolist()
    assert describe(values).quartiles == pytest.approx(np.quantile(values, [0.25, 0.5, 0.75]))


def test_integers_beyond_a_float_stay_exact():
    sample = describe([2**60 + 1, 2**60 + 2])
    assert sample.mean == sample.median == 2**60 + Fraction(3, 2)
    assert mean_and_deviation(sample) == (f"{2**60 + 1}.5", "0.7")


@pytest.mark.parametrize(("hits", "runs"), [(0, 1), (1, 1), (0, 30), (7, 30), (30, 30)])
def test_the_wilson_interval_agrees_with_scipy(hits, runs):
    expected = stats.binomtest(hits, runs).proportion_ci(method="wilson")
    assert wilson_interval(hits, runs) == pytest.approx(tuple(expected))


def test_expected_running_time_charges_the_misses_to_the_hits():
    assert expected_running_time([100, 300, 1000], hits=2) == 700
    assert expected_running_time([1000], hits=0) is None


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([39, 39], ("39", "0")),
        ([39], ("39", "")),
        ([1, 2], ("1.50", "0.71")),
        ([1613, 1620], ("1616.5", "4.9")),
        ([1000, 2001], ("1500", "708")),
        ([-1.5, -2.5], ("-2.00", "0.71")),
        ([1e-9, 3e-9], ("2e-9", "1.4e-9")),
        ([1e20, 3e20], ("2e20", "1.4e20")),
        ([0.1 + 0.2, 0.3], ("0.3", "0")),
        ([1.0, math.inf], ("inf", "")),
    ],
)
def test_a_mean_is_rounded_to_suit_its_deviation(values, shown):
    assert mean_and_deviation(describe(values)) == shown


def test_rounding_never_turns_most_into_all():
    assert [percent(share) for share in (0, 0.001, 0.999, 1)] == ["0%", "1%", "99%", "100%"]
