import itertools

import numpy as np
import pytest
from scipy import stats

from dde_cli.reporting.statistics.significance import (
    holm,
    midranks,
    rank_difference_p,
    rank_sum_p,
    signed_rank_p,
    vargha_delaney,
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


@pytest.mark.parametrize("seed", range(6))
def test_rank_sums_with_ties_agree_with_trying_every_split(seed):
    rng = np.random.default_rng(seed)
    samples = rng.integers(0, 4, size=7), rng.integers(1, 6, size=4)
    expected = stats.mannwhitneyu(*samples, method=stats.PermutationMethod(n_resamples=np.inf))
    assert rank_sum_p(*map(list, samples)) == pytest.approx(expected.pvalue)


@pytest.mark.parametrize(("runs", "tolerance"), [(5, 1e-9), (50, 1e-9), (51, 0.05)])
def test_rank_sums_without_ties_agree_with_scipys_exact_test(runs, tolerance):
    rng = np.random.default_rng(runs)
    samples = rng.normal(0.2, size=runs), rng.normal(size=30)
    expected = stats.mannwhitneyu(*samples, method="exact").pvalue
    assert rank_sum_p(*map(list, samples)) == pytest.approx(expected, rel=tolerance)


def test_three_equal_runs_a_side_are_no_significant_difference():
    assert rank_sum_p([1] * 3, [2] * 3) == pytest.approx(2 / 20)
    assert rank_sum_p([1] * 50, [1] * 50) == 1
