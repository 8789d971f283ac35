"""Small specs, and ways to run them, for the tests of experiments and of the command line."""

import csv
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from textwrap import dedent

from click.testing import CliRunner

from dde_cli.cli import main

DDE = [sys.executable, "-m", "dde_cli"]

_PARTS = {
    "name": "trial",
    "instances": "[queens-8, queens-10]",
    "runs": "3",
    "stop": "{generations: 20}",
    "defaults": "{population: 8}",
    "variants": "{A: {mutation: moves-first}, B: {mutation: moves-first, cr: 0.2}}",
}

FOUR_CITIES = "0,1,9,4\n3,0,2,9\n9,5,0,3\n4,9,7,0\n"

OWN_PROBLEM = """
    from dde_cli import OwnProblem

    def cost(order):
        total = 0
        for position in range(len(order)):
            total += abs(order[position] - position) * {weight}
        return total

    problem = OwnProblem(cost, 6)
"""


def write_spec(folder, **parts):
    """A key on each line: name 1, instances 2, runs 3, stop 4, defaults 5, variants 6, others 7."""
    lines = (f"{key}: {value}\n" for key, value in (_PARTS | parts).items() if value is not None)
    return write(folder / "spec.yaml", "".join(lines))


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(dedent(text).lstrip("\n"), encoding="utf-8")
    return path


def dde(*arguments):
    """The command line, within this process."""
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def timeless_rows(folder):
    with (Path(folder) / "runs.csv").open(encoding="utf-8", newline="") as file:
        return [row | {"seconds": None} for row in csv.DictReader(file)]


def run_files(folder):
    """Each run file's content, which holds its time, so that a run done again shows."""
    return {path: path.read_bytes() for path in Path(folder).glob("runs/*/*.csv")}


def modules_imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.rpartition("|")[2].strip() for line in log.splitlines()}


@contextmanager
def started(*command, **options):
    """A process that does not outlive the block."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(list(map(str, command)), **pipes | options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.005)


def count_runs(folder):
    return len(list(Path(folder).glob("runs/*/*.csv")))
