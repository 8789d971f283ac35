"""Several commands at one folder, also on file systems without a working `flock`."""

import errno
import json
import os
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import dde_cli
from dde_cli import reporting
from dde_cli.common.locks import Busy, acquire
from dde_cli.errors import InputError
from dde_cli.store import folder
from tests.specs import dde, run_files, started, timeless_rows, write_spec

fcntl = pytest.importorskip("fcntl")

OUT = Path("results/trial")
FAULTS = ["", "ENOSYS", "ENOLCK"]

HOLDER = """
import errno, fcntl, pathlib, socket, sys
fault, host = sys.argv[1:]
def flock(*arguments):
    raise OSError(getattr(errno, fault), fault)
if fault:
    fcntl.flock = flock
if host:
    socket.gethostname = lambda: host
from dde_cli.store.folder import claim_folder
with claim_folder(pathlib.Path("results/trial"), "trial"):
    print("held", flush=True)
    sys.stdin.read()
"""


@contextmanager
def held(fault="", host=""):
    """By a process that is killed when the block ends."""
    with started(sys.executable, "-c", HOLDER, fault, host, stdin=-1) as holder:
        assert holder.stdout.readline() == "held\n", holder.stderr.read()
        yield


@pytest.fixture
def break_flock(monkeypatch):
    def break_flock(fault):
        def flock(*arguments):
            raise OSError(getattr(errno, fault), fault)

        if fault:
            monkeypatch.setattr(fcntl, "flock", flock)

    return break_flock


def claim():
    with folder.claim_folder(OUT, "trial"):
        pass


@pytest.mark.parametrize("ours", FAULTS)
@pytest.mark.parametrize("theirs", FAULTS[:2])
def test_a_folder_is_busy_only_while_its_holder_lives(break_flock, ours, theirs):
    break_flock(ours)
    with held(theirs), pytest.raises(InputError, match="busy"):
        claim()
    claim()
    assert not list(OUT.glob("*@*"))


def test_a_working_flock_shows_that_a_holder_on_another_machine_has_ended():
    with held(host="node-7"), pytest.raises(InputError, match="busy"):
        claim()
    claim()


@pytest.mark.parametrize("fault", FAULTS[1:])
def test_without_flock_the_message_says_how_to_get_past_another_machine(break_flock, fault):
    break_flock(fault)
    with held(fault, host="node-7"):
        pass
    with pytest.raises(InputError, match=r"If process \d+ on node-7 has ended, delete ") as caught:
        claim()
    Path(str(caught.value).partition("delete ")[2]).unlink()
    claim()


def test_without_flock_there_is_still_one_holder_at_a_time(break_flock):
    def count(_):
        with acquire(Path("lock"), 120):
            seen = int(Path("count").read_text())
            os.sched_yield()
            Path("count").write_text(str(seen + 1))

    break_flock("ENOSYS")
    Path("count").write_text("0")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(count, range(100)))
    assert Path("count").read_text() == "100"


def test_a_report_works_on_a_folder_that_a_run_holds():
    dde_cli.run(write_spec(Path(), instances="queens-8"))
    min(run_files(OUT)).unlink()
    with held():
        reported = dde("report", OUT)
    assert (reported.exit_code, "partial: 5 of 6" in reported.stderr) == (0, True)
    assert (OUT / "report.html").exists()


@pytest.mark.parametrize("fault", FAULTS[:2])
def test_a_slow_report_does_not_put_its_tables_over_a_runs(break_flock, monkeypatch, fault):
    break_flock(fault)
    spec = write_spec(Path(), instances="queens-8")
    dde_cli.run(spec)
    min(run_files(OUT)).unlink()
    waiting_or_done, write_runs_csv = threading.Event(), folder.write_runs_csv
    runs = []

    def notice_waiting(message, *_, **__):
        if "waiting" in str(message):
            waiting_or_done.set()

    def let_a_run_overtake(results):
        monkeypatch.setattr(folder, "write_runs_csv", write_runs_csv)
        monkeypatch.setattr(warnings, "warn", notice_waiting)
        runs.append(pool.submit(dde_cli.run, spec))
        runs[0].add_done_callback(lambda _: waiting_or_done.set())
        waiting_or_done.wait()
        write_runs_csv(results)

    monkeypatch.setattr(folder, "write_runs_csv", let_a_run_overtake)
    monkeypatch.setattr(reporting, "write_report", lambda results: None)
    with ThreadPoolExecutor(1) as pool:
        assert dde("report", OUT).exit_code == 0
    assert len(runs[0].result()) == len(timeless_rows(OUT)) == 6
    assert "Partial" not in (OUT / "table.md").read_text("utf-8")


def test_a_turn_that_never_comes_is_given_up(break_flock, monkeypatch):
    break_flock("ENOSYS")
    monkeypatch.setattr("dde_cli.store.writing.TURN_SECONDS", 0.5)
    dde_cli.run(write_spec(Path(), instances="queens-8"))
    stale = OUT / ".tables-lock.plain-0-1-0@node-7"
    stale.touch()
    refused = dde("report", OUT)
    warning, error = refused.stderr.splitlines()
    assert (refused.exit_code, "waiting" in warning, "busy" in error) == (2, True, True)
    assert all(line.endswith(f"delete {stale}") for line in (warning, error))


@pytest.mark.parametrize("command", [("report", OUT), ("run", "spec.yaml")])
def test_a_folder_of_a_newer_format_gets_no_lock_file(command):
    write_spec(Path())
    (OUT / "runs").mkdir(parents=True)
    (OUT / "manifest.json").write_text(json.dumps({"format": 1000}))
    before = OUT.stat().st_mtime_ns
    assert dde(*command).exit_code == 2
    assert sorted(path.name for path in OUT.iterdir()) == ["manifest.json", "runs"]
    assert OUT.stat().st_mtime_ns == before


def test_no_report_comes_between_discarding_the_tables_and_the_new_manifest(monkeypatch):
    dde_cli.run(write_spec(Path(), instances="queens-8"))
    write_manifest = folder.write_manifest

    def check_the_turn(*arguments):
        with pytest.raises(Busy):
            acquire(OUT / ".tables-lock", 0).close()
        write_manifest(*arguments)

    monkeypatch.setattr(folder, "write_manifest", check_the_turn)
    dde_cli.run("spec.yaml", seed=2)
