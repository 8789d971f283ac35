import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from dde_cli.errors import InputError
from dde_cli.store import open_results
from tests.specs import modules_imported_by

FORMAT_1 = Path(__file__).parents[1] / "released/study/format-1"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FORMAT_1, tmp_path / "copy")


def test_a_folder_of_format_1_opens_whole():
    results = open_results(FORMAT_1)
    assert (len(results.runs), results.partial, results.damaged) == (12, False, [])
    _, *rows = (FORMAT_1 / "runs.csv").read_text().splitlines()
    assert results.runs_csv().splitlines()[1:] == [f"{row},," for row in rows]
    assert results.picture("queens-8") == {"kind": "board"}
    for run in results.runs:
        trace = results.trace(run)
        assert (trace[0].evaluations, trace[-1].evaluations) == (1, run.evaluations)


def test_windows_line_ends_are_no_damage(folder):
    for path in folder.rglob("*.csv"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert open_results(folder).runs == open_results(FORMAT_1).runs


def test_reading_a_folder_needs_no_engine():
    code = f"from dde_cli.store import open_results; open_results({str(FORMAT_1)!r})"
    assert "numba" not in modules_imported_by("-c", code)


def test_the_frame_keeps_64_bit_integers_beside_floats():
    results = open_results(FORMAT_1)
    runs = [replace(results.runs[0], best=2**60 + 1, seed=2**64 - 1), results.runs[-1]]
    frame = replace(results, runs=runs).frame()
    assert frame["best"].tolist() == [2**60 + 1, runs[1].best]
    assert frame["seed"].tolist() == [2**64 - 1, runs[1].seed]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda manifest: manifest.update(format=99), "format 99 needs a later version"),
        (lambda manifest: manifest.pop("cells"), "cells"),
        (lambda manifest: manifest["cells"][0].update(folder="../.."), "folder"),
        (lambda manifest: manifest["cells"][0].update(variant="gone"), "not listed"),
    ],
)
def test_a_manifest_that_cannot_be_trusted_is_refused(folder, edit, words):
    manifest = json.loads((folder / "manifest.json").read_text())
    edit(manifest)
    (folder / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(InputError, match=words):
        open_results(folder)
