"""A full disk, and a file that Windows will not replace while another program has it open."""

import errno
import os
from pathlib import Path

import pytest

from tests.specs import dde, run_files, timeless_rows, write, write_spec

OUT = Path("results/trial")
RUN = ("run", "spec.yaml", "--no-report")


@pytest.fixture(autouse=True)
def _finished_folder(monkeypatch):
    monkeypatch.setattr("dde_cli.reporting.figures.draw_figures", lambda analysis: [])
    write_spec(Path(), instances="queens-8")
    dde("run", "spec.yaml")
    write(OUT / "figures/mine.svg", "mine")


def fill_disk_at(patch, name):
    write_bytes = Path.write_bytes

    def failing(path, content):
        if name in path.name:
            write_bytes(path, content[:5])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write_bytes(path, content)

    patch.setattr(Path, "write_bytes", failing)


def hold_open(patch, file):
    def refusing(call):
        def guarded(*paths, **options):
            if file in map(Path, paths):
                raise PermissionError(errno.EACCES, "Access is denied", str(paths[0]))
            return call(*paths, **options)

        return guarded

    for name in ("replace", "rename", "unlink"):
        patch.setattr(os, name, refusing(getattr(os, name)))


def assert_fails_safely(command, fault, subject, named):
    finished = run_files(OUT)
    with pytest.MonkeyPatch.context() as patch:
        fault(patch, subject)
        failed = dde(*command)
    message = failed.stderr.splitlines()[-1]
    assert failed.exit_code == 1
    assert message.startswith(f"Error: cannot write {OUT}")
    assert f"{named}: " in message
    assert "runs are safe" in message
    assert not list(OUT.rglob("*.part"))
    assert dde(*command).exit_code == 0
    assert finished.items() <= run_files(OUT).items()
    return message


@pytest.mark.parametrize("name", ["runs.csv", "table.tex", "report.html", "from.json", "DIM8.dat"])
def test_a_full_disk_during_a_report(name):
    assert_fails_safely(("report", "--ioh", OUT), fill_disk_at, name, name)


@pytest.mark.parametrize("name", ["manifest.json", "mine.svg", "pictures.json", "summary.csv"])
def test_a_full_disk_during_a_changed_run(name):
    assert_fails_safely((*RUN, "--seed", 2), fill_disk_at, name, name)
    assert [path.name for path in (OUT / "superseded").iterdir()] == ["1"]


@pytest.mark.parametrize("command", [RUN, (*RUN, "--runs", 4), ("report", OUT)])
def test_a_table_that_is_held_open(command):
    message = assert_fails_safely(command, hold_open, OUT / "summary.csv", OUT / "summary.csv")
    assert "another program" in message


def test_an_export_that_is_held_open():
    dde("report", "--ioh", OUT)
    data = min(OUT.rglob("*.dat"))
    assert_fails_safely(("report", "--ioh", OUT), hold_open, data, data)


def test_an_archive_that_was_held_up_is_finished_whole():
    rows, table = timeless_rows(OUT), (OUT / "table.md").read_bytes()
    assert_fails_safely((*RUN, "--seed", 2), hold_open, OUT / "table.tex", "table.tex")
    [archive] = (OUT / "superseded").iterdir()
    assert (timeless_rows(archive), (archive / "table.md").read_bytes()) == (rows, table)
    assert (archive / "table.tex").exists()
    assert (archive / "figures/mine.svg").read_text() == "mine"
