"""A results folder that the release wrote opens whole."""

import pytest

from tests.released.observe import STUDY, copy_study, read_csv
from tests.specs import dde


@pytest.fixture
def folder(tmp_path):
    return copy_study(tmp_path) / "format-1"


def assert_keeps_the_released_columns(table):
    released, current = read_csv(STUDY / "format-1" / table.name), read_csv(table)
    assert [{name: row[name] for name in released[0]} for row in current] == released


def test_it_verifies_with_every_run_replayed(folder):
    verified = dde("verify", folder, "--run-code", "--sample", 100)
    assert verified.stdout == "12 costs recomputed, 12 runs replayed: 0 differences.\n"


def test_its_report_has_the_same_figures(folder):
    assert dde("report", folder).exit_code == 0
    for table in ("runs.csv", "summary.csv", "pairwise.csv"):
        assert_keeps_the_released_columns(folder / table)
    assert "ordering" in (folder / "report.html").read_text("utf-8")
