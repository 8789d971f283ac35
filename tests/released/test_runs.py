"""A spec gives the same runs for as long as its parts keep their revisions."""

import json

import pytest

from dde_cli.algorithms.revisions import REVISIONS
from dde_cli.spec.schema import spec_schema
from tests.released.observe import PINNED_RUNS, copy_study, observe_runs, raised_revisions

PINNED = json.loads(PINNED_RUNS.read_text())


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    return observe_runs(copy_study(tmp_path_factory.mktemp("runs")))


def test_every_part_gives_its_pinned_run(current):
    unpinned = [
        cell
        for cell, run in current.items()
        if cell not in PINNED or raised_revisions(run) != raised_revisions(PINNED[cell])
    ]
    assert unpinned == [], "pin them: python tests/released/observe.py"
    changed = [cell for cell, pinned in PINNED.items() if not _matches(current[cell], pinned)]
    assert changed == [], "undo the change; or, if it corrects a wrong result, raise the revision"


def test_every_part_has_a_revision_and_a_pinned_run(current):
    listed = {f"{key}: {name}" for key, names in REVISIONS.items() for name in names}
    assert {part for run in current.values() for part in run["revisions"]} == listed

    revised = {part.split()[-2] + part.split()[-1] for part in listed}
    for key, schema in spec_schema()["$defs"]["Variant"]["properties"].items():
        for name in _names_in(schema) - {"none"} if key != "start" else ():
            assert f"{key}:{name}" in revised


def _names_in(schema):
    return set(schema.get("enum", ())).union(*map(_names_in, schema.get("anyOf", ())))


def _matches(run, pinned):
    """A run may have gained parameters, and rows of its trace."""
    return (
        all(
            run[name] == pinned[name]
            for name in pinned.keys() - {"parameters", "revisions", "trace"}
        )
        and all(run["parameters"][key] == value for key, value in pinned["parameters"].items())
        and all(row in run["trace"] for row in pinned["trace"])
    )
