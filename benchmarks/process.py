"""Whole commands: start-up, two workers against one, memory, and overhead per run."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from typing import NamedTuple

from benchmarks.printing import figure, heading, row, times

_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


class Usage(NamedTuple):
    seconds: float
    megabytes: float


class Workbench:
    def __init__(self, folder: Path) -> None:
        self._folder, self._numbers = folder, count()

    def fresh(self) -> Path:
        return self._folder / str(next(self._numbers))

    def spec(self, runs: int, generations: int, instance: str = "queens-8") -> Path:
        path = self.fresh().with_suffix(".yaml")
        path.write_text(
            f"instances: [{instance}]\nruns: {runs}\n"
            f"stop: {{generations: {generations}, target: none}}\n"
            "variants: {Def3: {mutation: moves-random}}\n"
        )
        return path

    def run(self, spec: object, *options: object, cold: bool = False) -> Usage:
        environment = {"NUMBA_CACHE_DIR": str(self.fresh())} if cold else {}
        return dde("run", spec, "--quiet", "--out", self.fresh(), *options, environment=environment)


def dde(*arguments: object, environment: dict[str, str] | None = None) -> Usage:
    command = [sys.executable, "-m", "dde_cli", *map(str, arguments)]
    started = time.perf_counter()
    child = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, env=os.environ | (environment or {})
    )
    _, status, resources = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return Usage(time.perf_counter() - started, resources.ru_maxrss * _MAXRSS_BYTES / 1e6)


def median(usages: list[Usage]) -> Usage:
    return Usage(*map(statistics.median, zip(*usages, strict=True)))


def show(work: str, usage: Usage) -> None:
    row(work, figure(usage.seconds), figure(usage.megabytes))


def commands(bench: Workbench) -> None:
    heading("Whole commands", "Work", "Seconds", "Peak MB")
    tiny = bench.spec(runs=2, generations=10)
    show("`dde --help`", median([dde("--help") for _ in range(9)]))
    show("A tiny run, `--no-report`", median([bench.run(tiny, "--no-report") for _ in range(5)]))
    show("A tiny run with its report", median([bench.run(tiny) for _ in range(5)]))
    show("The same, with an empty kernel cache", bench.run(tiny, cold=True))
    for table in ("table1", "table2"):
        bench.run(table, "--runs", 1, "--no-report")
        show(f"`dde run {table}`", bench.run(table))
    for runs, generations in ((300, 100), (3000, 100), (2, 2500), (2, 250_000)):
        usage = bench.run(bench.spec(runs, generations), "--no-report")
        show(f"{runs:,} runs of {generations:,} generations, `--no-report`", usage)
    many, folder = bench.spec(runs=10_000, generations=1), bench.fresh()
    show("10,000 tiny runs with their report", bench.run(many, "--out", folder))
    show("The same again, all finished", bench.run(many, "--out", folder))


def workers(bench: Workbench) -> None:
    """The machine's ceiling is what two separate one-worker processes gain."""
    heading("Two workers against one", "One worker, s", "Two, s", "Ratio", "The machine's ceiling")
    spec = bench.spec(runs=60, generations=10_000, instance="ftv44")

    def seconds(jobs: int) -> float:
        return bench.run(spec, "--no-report", "--jobs", jobs).seconds

    bench.run(spec, "--no-report", "--runs", 1)
    one, two = seconds(1), seconds(2)
    with ThreadPoolExecutor(2) as pool:
        side_by_side = max(pool.map(seconds, (1, 1)))
    row(figure(one), figure(two), times(one / two), times(2 * one / side_by_side))


def measure() -> None:
    with tempfile.TemporaryDirectory() as folder:
        bench = Workbench(Path(folder))
        commands(bench)
        workers(bench)
