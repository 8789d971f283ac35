"""Ranges, patterns, groups, and limits that grow with the instance."""

from pathlib import Path

import pytest

from dde_cli.common.progress import Progress
from dde_cli.errors import DdeWarning, InputError
from dde_cli.experiment.planning.plan import plan_experiment
from dde_cli.experiment.runner import run_experiment
from dde_cli.experiment.verifying.verify import verify_results
from dde_cli.instances.patterns import matching_instances
from tests.specs import FOUR_CITIES, write, write_spec


def plan(**parts):
    return plan_experiment(write_spec(Path(), **parts), None, None, None, print)


@pytest.mark.parametrize(
    ("reference", "names"),
    [
        ("ta008..ta011", "ta008 ta009 ta010 ta011"),
        ("FTV33 .. ftv44", "ftv33 ftv35 ftv38 ftv44"),
        ("tai12a..tai20a", "tai12a tai15a tai17a tai20a"),
        ("queens-9..queens-11", "queens-9 queens-10 queens-11"),
        ("ftv*7*", "ftv47 ftv70 ftv170"),
        ("ta12?", "ta120"),
        ("../a..b.csv", "../a..b.csv"),
    ],
)
def test_ranges_and_patterns_of_the_catalogue(reference, names):
    assert matching_instances(reference, Path()) == names.split()


def test_a_pattern_of_files_is_relative_to_the_spec_and_in_natural_order():
    for name in ("a10", "a9", "b[1]"):
        write(Path(f"data/{name}.csv"), FOUR_CITIES)
    found = plan(instances="[{file: data/a*.csv, group: small}, 'data/b[1].csv']").manifest
    assert [(each.name, each.group) for each in found.instances] == [
        ("a9", "small"),
        ("a10", "small"),
        ("b[1]", None),
    ]


def test_a_pattern_that_fits_names_and_files_says_which_it_took():
    write(Path("ta120.csv"), FOUR_CITIES)
    with pytest.warns(DdeWarning, match=r"also matches ta120\.csv"):
        assert matching_instances("ta12*", Path()) == ["ta120"]


def test_limits_grow_with_each_instance():
    stop = "{cost_calls: 1000*n^2, seconds: 0.015*n*m, generations: (n + 1)/2, evaluations: 7}"
    made = plan(instances="[ta001, ta041]", stop=stop, variants="{A: {mutation: moves-first}}")
    limits = [(s.stop.cost_calls, s.stop.seconds, s.stop.generations) for s in made.setups.values()]
    assert limits == [(400_000, 1.5, 10), (2_500_000, 7.5, 25)]
    assert [each.group for each in made.manifest.instances] == ["20x5", "50x10"]


def test_a_formula_and_its_value_share_their_runs():
    formula = plan(instances="queens-100", stop="{evaluations: 0.07*n}")
    assert (
        formula.setups.keys() == plan(instances="queens-100", stop="{evaluations: 7}").setups.keys()
    )


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"stop": "{cost_calls: 1000n}"}, "line 4: stop.cost_calls must be a number or a formula"),
        ({"stop": "{cost_calls: \"open('x', 'w')\"}"}, "must be a number or a formula"),
        ({"stop": "{cost_calls: n*k}"}, "must be a number or a formula"),
        ({"stop": "{seconds: n*m}"}, "line 4: .* 'queens-8': m stands for the machines"),
        ({"stop": "{cost_calls: 9^9^9^9}"}, "far too large"),
        ({"stop": "{cost_calls: 1/(n-8)}"}, "no value"),
        ({"stop": "{cost_calls: n/100}"}, "must be a whole number from 1"),
        ({"instances": "[ta030..ta001]"}, "line 2: .* lowest first"),
        ({"instances": "[ta001..ftv33]"}, "differ only in their numbers"),
        ({"instances": "[ta001..ta999]"}, "unknown instance 'ta999'"),
        ({"instances": "[nothing*]"}, "nothing matches"),
        ({"instances": "[ta001..ta003, ta002]"}, "listed twice"),
        ({"instances": "[{instance: ta00*, best_known: 1}]"}, "is for one instance"),
    ],
)
def test_a_fault_is_refused_with_its_cause(parts, words):
    with pytest.raises(InputError, match=words):
        plan(**parts)


def test_timed_runs_with_a_local_search_verify():
    defaults = "{local_search: insertion, population: 4}"
    spec = write_spec(Path(), instances="ta051", stop="{seconds: n*m/1e5}", defaults=defaults)
    results = run_experiment(spec).results
    verification = verify_results(results.folder, 10, False, Progress())
    assert (verification.replayed, verification.differences) == (6, [])
