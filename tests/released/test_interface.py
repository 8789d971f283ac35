"""Names may be added. None of the release's may go, or move where its place matters."""

import json

import pytest

from tests.released.observe import HERE, copy_study, observe_interface

PINNED = json.loads((HERE / "interface.json").read_text())


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    return observe_interface(copy_study(tmp_path_factory.mktemp("interface")))


def test_every_released_name_is_still_there(current):
    missing = [
        f"{section}, {subject}: {name}"
        for section, subjects in PINNED.items()
        for subject, names in subjects.items()
        for name in names
        if name not in current[section].get(subject, [])
    ]
    assert missing == []
    assert PINNED["python"].keys() <= current["python"].keys()
    assert PINNED["commands"].keys() <= current["commands"].keys()


def test_tables_gain_columns_only_at_their_end(current):
    for table in ("runs.csv", "summary.csv", "pairwise.csv", "comparison.csv", "DataFrame"):
        pinned = PINNED["csv columns"][table]
        assert current["csv columns"][table][: len(pinned)] == pinned


def test_released_calls_still_bind(current):
    for name, pinned in PINNED["python"].items():
        positional = [parameter for parameter in pinned if not parameter.startswith("*")]
        assert current["python"][name][: len(positional)] == positional
        if name != "Solution":
            assert all("=" in each for each in current["python"][name] if each not in pinned)


def test_no_new_option_is_required(current):
    for command, pinned in PINNED["commands"].items():
        added = set(current["commands"][command]) - set(pinned)
        assert not any(option.endswith("required") for option in added)
