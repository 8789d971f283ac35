from pathlib import Path

import pytest

from dde_cli.errors import InputError
from dde_cli.experiment.runner import run_experiment
from tests.specs import FOUR_CITIES, write, write_spec

# Every run finds the optimum, 10, which is 25% above the 8 claimed for `hard`.
INSTANCES = "[{file: 4.csv, name: easy, best_known: 10}, {file: 4.csv, name: hard, best_known: 8}]"


def shortfalls(expect, instances=INSTANCES):
    write(Path("4.csv"), FOUR_CITIES)
    variants = "{A: {mutation: moves-first, cr: [0.5, 0.6]}, B: {mutation: moves-first}}"
    spec = write_spec(Path(), instances=instances, variants=variants, expect=expect)
    return [(s.instance, s.variant, s.found) for s in run_experiment(spec).shortfalls]


def test_a_rule_without_names_applies_to_every_cell():
    assert shortfalls("{min_hit_rate: 1}") == [
        ("hard", variant, 0) for variant in ("A cr=0.5", "A cr=0.6", "B")
    ]


def test_a_gap_at_its_limit_passes_and_one_above_does_not():
    assert shortfalls("{max_mean_gap_percent: 25}") == []
    assert shortfalls("{variant: b, max_mean_gap_percent: 24.9}") == [("hard", "B", 25)]


def test_a_sweeps_label_covers_its_points_and_a_narrower_rule_overrides():
    rules = "[{instance: hard, variant: A, min_hit_rate: 0}, {min_hit_rate: 1}]"
    assert shortfalls(rules) == [("hard", "B", 0)]


def test_missing_a_best_known_zero_is_beyond_any_gap():
    found = shortfalls("{variant: B, max_mean_gap_percent: 1e6}", "{file: 4.csv, best_known: 0}")
    assert found == [("4", "B", None)]


@pytest.mark.parametrize("rule", ["{min_hit_rate: 1}", "{max_mean_gap_percent: 1}"])
def test_a_rule_that_cannot_be_measured_is_refused_before_any_run(rule):
    with pytest.raises(InputError, match=r"line 7: '4' has no .*best_known"):
        shortfalls(rule, instances="4.csv")
