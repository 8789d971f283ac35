"""Reading a tune block, and the candidates that come of it."""

from pathlib import Path

import pytest

from dde_cli import DdeWarning, InputError
from dde_cli.experiment.tuning.plan import plan_tuning
from dde_cli.experiment.tuning.proposals import Proposer
from tests.specs import FOUR_CITIES, dde, write, write_spec

CODE = """
    def mutate(base, to, origin, f, rng, *, shift=1, heat=0.5, way, level):
        return base
"""


def plan(*keys, training="queens-9", runs=50, **parts):
    """The block starts on line 6, and the keys of its variant on line 10."""
    block = [f"instances: {training}", f"runs: {runs}", "variant:", *(f"  {key}" for key in keys)]
    usual = {"stop": "{cost_calls: 50}", "defaults": "{mutation: moves-first}", "variants": None}
    spec = write_spec(Path(), **usual | parts, tune="".join(f"\n  {line}" for line in block))
    return plan_tuning(spec, None, None, print)


def drawn(planned, count=60):
    return [each.settings for each in Proposer(planned.maker, planned.untuned, 1).at_random(count)]


@pytest.mark.parametrize(
    ("keys", "parts", "line", "words"),
    [
        (["cr: 0.5"], {}, 9, "nothing to tune"),
        (["cr: {from: 0, to: 2}"], {}, 10, "cr must be a number from 0 to 1, not 2"),
        (["f: {from: 0, to: 3}"], {}, 10, "f must be a number from 0 to 2"),
        (["cr: {from: 1, to: 0}"], {}, 10, "below `to`"),
        (["cr: {from: 0, to: 1, log: true}"], {}, 10, "must be above 0"),
        (["restart: {from: 0, to: 1e19}"], {}, 10, "ends within"),
        (["cr: {from: 0}"], {}, 10, "cr.to is missing"),
        (["cr: {from: 0, too: 1}"], {}, 10, "Did you mean 'to'?"),
        (["cr: [0.1, {from: 0, to: 1}]"], {}, 10, "must be one value"),
        (["population: {from: 4.5, to: 9}"], {}, 10, "whole ends"),
        (["population: {from: 4, to: 9, whole: false}"], {}, 10, "only whole"),
        (["cr: [0, 1]", "moves: [swap, swop]"], {}, 11, "Did you mean 'swap'?"),
        (["cr: [0, 1]", "popsize: 9"], {}, 11, "unknown key"),
        (["cr: [0, 1]", "kick: [1, 2]"], {}, 11, "kick means nothing"),
        (["cr: [0, 1]", "only: queens-8"], {}, 11, "only means nothing"),
        (["cr: [0, 1]", "moves: flip"], {}, 11, "no candidate fits"),
        (["cr: [0, 1]"], {"defaults": "{}"}, 9, "mutation is missing"),
        (["cr: [0, 1]"], {"runs": 49}, 8, "tune.runs must be a whole number from 50"),
        (["cr: [0, 1]"], {"training": "gone.atsp"}, 7, "gone.atsp"),
        (["cr: [0, 1]"], {"instances": "sphere-3"}, 5, "on 'sphere-3'"),
        (["algorithm: annealing", "moves: [swap, mixed]"], {"stop": "{generations: 3}"}, 10, "gen"),
    ],
)
def test_a_fault_names_its_line_and_writes_nothing(keys, parts, line, words):
    with pytest.raises(InputError) as caught:
        plan(*keys, **parts)
    assert caught.value.line == line
    assert words in caught.value.cause
    assert not Path("results").exists()


def test_each_command_says_what_it_lacks_and_run_ignores_the_block():
    plan("cr: [0, 1]")
    assert "use `dde tune`" in dde("run", "spec.yaml").stderr
    assert "tune is missing" in dde("tune", write_spec(Path())).stderr
    assert dde("run", write_spec(Path(), tune="{runs: -1}"), "--dry-run").exit_code == 0


def test_ranges_are_whole_real_or_logarithmic_as_their_parameter_says():
    write(Path("mine.py"), CODE)
    ranges = [f"{key}: {{from: 0, to: 3}}" for key in ("shift", "heat", "way")]
    others = ["level: {from: 0.0, to: 3}", "population: {from: 4, to: 40000, log: true}"]
    planned = plan("mutation: mine.py:mutate", "cr: {from: 0, to: 1}", *ranges, *others)
    found = drawn(planned)
    assert {each["shift"] for each in found} == {each["way"] for each in found} == {0, 1, 2, 3}
    assert all(len({each[key] for each in found}) > 40 for key in ("heat", "level", "cr"))
    assert 20 < sum(each["population"] < 400 for each in found) < 40
    assert planned.untuned.settings.keys() == {"mutation", "way", "level"}


def test_the_ends_of_f_can_be_searched_and_are_never_crossed():
    found = drawn(plan("f: {min: {from: 0, to: 1}, max: {from: 0, to: 1}}"))
    ranges = [each["f"] for each in found if isinstance(each["f"], dict)]
    assert len(ranges) > 50
    assert all(each["min"] < each["max"] for each in ranges)


def test_what_has_no_effect_or_does_not_fit_makes_no_candidate():
    keys = ["crossover: [none, order]", "cr: [0.1, 0.9]", "moves: [insertion, flip]", "eta: [0, 1]"]
    with pytest.warns(DdeWarning) as warned:
        found = drawn(plan(*keys))
    assert sorted((each["crossover"], each.get("cr")) for each in found) == [
        ("none", None),
        ("order", 0.1),
        ("order", 0.9),
    ]
    assert "line 12: moves: flip is left out" in str(warned[0].message)
    assert "line 13: eta has no effect" in str(warned[1].message)


def test_each_of_several_algorithms_gets_its_own_keys():
    planned = plan("algorithm: [annealing, de]", "cr: [0, 1]", "end_temperature: [1, 2]")
    assert {tuple(sorted(each)) for each in drawn(planned)} == {
        ("algorithm", "end_temperature"),
        ("algorithm", "cr", "mutation"),
    }
    assert planned.untuned.settings == {"algorithm": "annealing"}


def test_the_untuned_variant_has_the_specs_defaults():
    planned = plan(
        "cr: [0, 1]", "f: [0, 1]", "strategy: best", defaults="{mutation: moves-random, cr: 0.3}"
    )
    assert planned.untuned.settings == {"mutation": "moves-random", "cr": 0.3, "strategy": "best"}


def test_an_overlap_is_found_by_data_and_not_by_name():
    for name in ("a.csv", "b.csv"):
        write(Path(name), FOUR_CITIES)
    with pytest.warns(DdeWarning, match="line 7: training and test instances overlap in 'b'"):
        plan("cr: [0, 1]", training="a.csv", instances="[b.csv, queens-8]")


def test_a_stop_that_favours_large_populations_is_pointed_out():
    with pytest.warns(DdeWarning, match="line 4: .* values of population more work"):
        plan("population: [4, 40]", stop="{generations: 9}")
