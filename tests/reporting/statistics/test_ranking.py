import itertools

import numpy as np
import pytest
from scipy import stats

from dde_cli.reporting.statistics.analysis import Analysis
from dde_cli.reporting.statistics.friedman import friedman_test


def random_ranks(seed, instances, variants):
    values = np.random.default_rng(seed).integers(0, 5, (instances, variants)) + np.arange(variants)
    return stats.rankdata(values, axis=1)


@pytest.mark.parametrize("seed", range(4))
def test_iman_and_davenports_formula_on_scipys_statistic_gives_the_same(seed):
    ranks = random_ranks(seed, 14, 4)
    chi_squared = stats.friedmanchisquare(*ranks.T).statistic
    name, p = friedman_test(ranks)
    assert "Iman" in name
    assert p == pytest.approx(stats.f.sf(13 * chi_squared / (14 * 3 - chi_squared), 3, 39))


@pytest.mark.parametrize("seed", range(4))
def test_a_small_design_agrees_with_trying_every_order(seed):
    ranks = random_ranks(seed, 4, 3)
    tables = itertools.product(*map(itertools.permutations, ranks))
    spreads = np.array([np.sum(table, axis=0).var() for table in tables])
    expected = np.mean(spreads >= ranks.sum(axis=0).var() - 1e-9)
    assert friedman_test(ranks) == ("Friedman's exact test", pytest.approx(expected))


@pytest.mark.parametrize("instances", [2, 12])
def test_a_unanimous_order_has_its_true_chance_and_not_zero(instances):
    _, p = friedman_test(np.array([[1.0, 2, 3]] * instances))
    assert p == pytest.approx(6.0 ** (1 - instances), rel=1e-9, abs=0)


def test_nothing_but_ties_is_no_difference():
    assert friedman_test(np.full((30, 3), 2.0))[1] == 1


def ranking_of(make_results, values, **options):
    cells = {
        (f"i{i}", label): [value if isinstance(value, tuple) else (value, 1)]
        for i in range(len(values["A"]))
        for label in values
        for value in [values[label][i]]
    }
    return Analysis(make_results(cells, **options)).rankings[0]


def test_pairs_get_wilcoxons_test_of_relative_gaps_with_holms_correction(make_results):
    rng = np.random.default_rng(1)
    known = 10.0 ** rng.integers(1, 6, size=12)
    gaps = {
        v: rng.uniform(1, 3, size=12) + shift for v, shift in {"A": 0, "B": 0.2, "C": 2}.items()
    }
    ranking = ranking_of(
        make_results,
        {label: (known * (1 + gap / 100)).tolist() for label, gap in gaps.items()},
        best_known={f"i{i}": value for i, value in enumerate(known.tolist())},
    )
    raw = {pair: stats.wilcoxon(*map(gaps.get, pair)).pvalue for pair in ("AB", "AC", "BC")}
    assert ranking.tests[frozenset("AB")].p_holm == pytest.approx(raw["AB"])
    assert ranking.tests[frozenset("AC")] == ("A", pytest.approx(3 * min(raw.values())))
    assert [set(clique) for clique in ranking.cliques("ABC")] == [{"A", "B"}]


def test_cliques_overlap_where_only_the_ends_differ(make_results):
    values = {"A": [102] * 12, "B": [101, 104] * 6, "C": [103] * 12}
    ranking = ranking_of(make_results, values | {"D": [120] * 12})
    assert ranking.cliques("ABCD") == [["A", "B"], ["B", "C"]]


def test_two_variants_are_judged_by_wilcoxons_test_alone(make_results):
    values = {"A": [110, 120, 130, 140, 150, 160, 102], "B": [101] * 6 + [103]}
    expected = stats.wilcoxon(*values.values()).pvalue
    ranking = ranking_of(make_results, values)
    assert ranking.overall_test == ("Wilcoxon's signed-rank test", pytest.approx(expected))
    assert (ranking.beats("B", "A"), ranking.beats("A", "B")) == (True, False)


def test_an_infeasible_variant_trails_by_more_than_any_gap(make_results):
    ranking = ranking_of(make_results, {"A": [900] * 6, "B": [(0, 1, 0.5)] * 6})
    assert ranking.beats("A", "B")


def test_ranks_use_the_largest_block_of_variants_and_instances(make_results):
    cells = {(name, v): [(100, effort)] for name in "xyz" for effort, v in enumerate("ABC")}
    cells["z", "A"] = [(100, 50)]
    cells["other", "D"] = [(100, 1)]
    (ranking,) = Analysis(make_results(cells)).rankings
    assert ranking.criterion == "effort"
    assert [each.instance.name for each in ranking.instances] == ["x", "y", "z"]
    assert ranking.mean_ranks == pytest.approx({"A": 5 / 3, "B": 5 / 3, "C": 8 / 3})
