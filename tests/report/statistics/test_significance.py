import itertools
import math

import numpy as np
import pytest
from scipy import stats

from dde_cli.report.statistics.significance import (
    friedman_p,
    holm,
    midranks,
    rank_difference_p,
    signed_rank_p,
    vargha_delaney,
    welch_p,
)


def test_ties_share_a_rank_and_huge_integers_do_not_tie():
    assert midranks([(1, 5), (0, 9), (1, 5), (1, 6)]).tolist() == [2.5, 1, 2.5, 4]
    assert midranks([2**60 + 1, 2**60]).tolist() == [2, 1]


@pytest.mark.parametrize("seed", range(8))
def test_signed_ranks_with_ties_and_zeros_agree_with_trying_every_sign(seed):
    differences = np.random.default_rng(seed).integers(-3, 6, size=10).astype(float)
    untied = differences[differences != 0]
    ranks = stats.rankdata(abs(untied))
    sums = [abs(ranks @ signs) for signs in itertools.product((-1, 1), repeat=len(ranks))]
    expected = np.mean(np.array(sums) >= abs(ranks @ np.sign(untied)))
    assert signed_rank_p(differences) == pytest.approx(expected)


@pytest.mark.parametrize(("pairs", "tolerance"), [(30, 1e-9), (60, 1e-6), (61, 0.05)])
def test_signed_ranks_without_ties_agree_with_scipys_exact_test(pairs, tolerance):
    differences = np.random.default_rng(pairs).normal(0.1, size=pairs)
    expected = stats.wilcoxon(differences, method="exact").pvalue
    assert signed_rank_p(differences) == pytest.approx(expected, rel=tolerance)


def test_pairing_finds_a_small_steady_lead_among_widely_spread_runs():
    first = [1, 10, 100, 1000, 10_000, 100_000]
    assert rank_difference_p(first, [value + 1 for value in first]) == 2 / 2**6


def test_equal_or_empty_samples_show_no_difference():
    assert rank_difference_p([3, 3], [3, 3]) == rank_difference_p([], []) == 1


def test_a12_counts_wins_and_half_of_the_ties():
    # Of six meetings, 1 wins two, 2 ties one and wins one, and 5 loses two.
    assert vargha_delaney([1, 2, 5], [2, 3]) == pytest.approx(3.5 / 6)


def test_holm_steps_down_and_keeps_the_order():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])
    assert holm([0.6, 0.7]) == [1, 1]
    assert holm([]) == []


@pytest.mark.parametrize("unit", [1, 1e-200, 1e200])
def test_welch_against_a_constant_sample_is_the_one_sample_test_at_any_scale(unit):
    # Two runs with deviation √2 give t = 1 on one degree of freedom, Cauchy's quartile.
    assert welch_p(unit, (math.sqrt(2) * unit, 0), (2, 30)) == pytest.approx(0.5)


def test_two_constant_samples_agree_or_differ_outright():
    assert welch_p(0, (0, 0), (30, 30)) == 1
    assert welch_p(1, (0, 0), (30, 30)) == 0


def test_friedman_on_a_unanimous_order():
    # Four rows of three give χ² = 8 on two degrees of freedom.
    assert friedman_p(np.array([[1.0, 2, 3]] * 4)) == pytest.approx(math.exp(-4))


def test_friedman_with_two_variants_is_the_sign_test():
    assert friedman_p(np.array([[1.0, 2]] * 4 + [[2, 1], [1.5, 1.5]])) == 2 * 6 / 2**5


def test_friedman_with_nothing_but_ties():
    assert friedman_p(np.full((3, 3), 2.0)) == 1
