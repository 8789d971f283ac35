"""Terminals with an old encoding, and a home that cannot be written to."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.specs import DDE, dde, started, write, write_spec

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a pty and XDG folders")

PLACES = "name,x,y\nŁódź,0,0\nKöln,3,4\n東京,0,4\n"
CP1252 = os.environ | {"PYTHONIOENCODING": "cp1252", "TERM": "xterm"}


@pytest.mark.parametrize("on_a_terminal", [True, False])
def test_names_beyond_the_encoding_stay_readable(on_a_terminal):
    write(Path("places.csv"), PLACES)
    screen, terminal = os.openpty() if on_a_terminal else os.pipe()
    with started(*DDE, "solve", "places.csv", stdout=terminal, env=CP1252) as process:
        assert process.wait() == 0, process.stderr.read()
    shown = os.read(screen, 4000).decode("cp1252").split()
    os.close(screen)
    os.close(terminal)
    assert {"Lódz", "Köln", r"\u6771\u4eac"} <= set(shown)


def test_tables_and_messages_use_the_same_stand_ins():
    write_spec(Path(), instances="queens-8", variants="{Łódź: {mutation: moves-first}}")
    command = [*DDE, "run", "spec.yaml", "--no-report", "--out", "Łódź"]
    ran = subprocess.run(command, env=CP1252, capture_output=True, encoding="cp1252", check=True)
    assert "Lódz" in ran.stdout
    assert "runs in Lódz" in ran.stderr


def test_a_read_only_home_does_not_make_matplotlib_start_afresh(tmp_path):
    dde("run", write_spec(Path(), instances="queens-4", runs=1), "--no-report")
    home = write(tmp_path / "home", "a file in the way")
    unset = ("XDG_", "MPL")
    environment = {name: text for name, text in os.environ.items() if not name.startswith(unset)}
    environment |= {"HOME": str(home), "TMPDIR": str(tmp_path)}
    command = [*DDE, "report", "results/trial"]
    reported = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert "MPLCONFIGDIR" not in reported.stderr
    assert list(tmp_path.glob("dde-*/matplotlib/fontlist*"))
