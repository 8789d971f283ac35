"""A spec that ran in the release gives the same runs now."""

import json

from tests.released.observe import HERE, copy_study, observe_runs

PINNED = json.loads((HERE / "runs.json").read_text())


def test_every_part_gives_its_pinned_run(tmp_path):
    current = observe_runs(copy_study(tmp_path) / "every-part.yaml", tmp_path / "out")
    assert [cell for cell, pinned in PINNED.items() if not _matches(current[cell], pinned)] == []


def _matches(run, pinned):
    """A run may have gained parameters, and rows of its trace."""
    return (
        all(run[name] == pinned[name] for name in pinned.keys() - {"parameters", "trace"})
        and all(run["parameters"][key] == value for key, value in pinned["parameters"].items())
        and all(row in run["trace"] for row in pinned["trace"])
    )
