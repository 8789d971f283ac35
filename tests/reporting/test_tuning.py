from random import Random
from types import SimpleNamespace

from dde_cli.reporting.tuning.importance import importances
from dde_cli.store.tuning import ParameterRecord

PARAMETERS = [
    ParameterRecord(name="kind"),
    ParameterRecord(name="size", range=(1, 1000), log=True),
    ParameterRecord(name="follower", range=(0, 1)),
    ParameterRecord(name="idle", range=(0, 1)),
]


def record(count):
    """`follower` goes with `size` but does nothing, and `idle` is blank for one kind."""
    rng, candidates = Random(1), []
    for _ in range(count):
        kind, place = rng.choice("ab"), rng.random()
        values = {
            "kind": kind,
            "size": 1000**place,
            "follower": 0.7 * place + 0.3 * rng.random(),
            "idle": rng.random() if kind == "a" else None,
        }
        rating = 0.3 * (kind == "a") + 2 * (place - 0.5) ** 2 + rng.gauss(0, 0.05)
        candidates.append(SimpleNamespace(values=values, rating=rating, untuned=False))
    return SimpleNamespace(parameters=PARAMETERS, candidates=candidates)


def test_credit_goes_only_to_the_parameters_that_have_an_effect():
    found = importances(record(150))
    assert [each.parameter.name for each in found if each.is_clear] == ["kind", "size"]
    assert all(each.share < 0.01 for each in found[2:])


def test_too_few_candidates_tell_nothing():
    assert importances(record(10)) == []
