"""`dde tune` and `dde_cli.tune`, from the spec to the test of the winner."""

import csv
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import dde_cli
from dde_cli import DdeError, DdeWarning, InputError, OwnProblem
from dde_cli.experiment.tuning.tuner import tune_variant
from tests.specs import DDE, count_runs, dde, run_files, started, wait_until, write, write_spec

OUT = Path("results/trial-tuning")
RANGES = "{mutation: moves-first, cr: {from: 0, to: 1}, population: {from: 4, to: 30}}"

CODE = """
    import os
    import numpy as np
    from dde_cli import OwnProblem

    def guess(task, waste=0, fatal=0, tag="a"):
        open(f"pid-{os.getpid()}", "w").close()
        if fatal:
            raise ValueError("<b>no</b>")
        for _ in range(waste):
            task.cost(np.arange(task.size)[::-1])
        task.cost(np.arange(task.size))

    def load(path):
        return OwnProblem(lateness, 5, np.loadtxt(path))

    def lateness(order, due):
        return np.abs(order - due).sum()
"""


def spec(variant=RANGES, runs=80, training="[queens-9, queens-11]", folder=Path(), **parts):
    usual = {"stop": "{cost_calls: 200}", "defaults": None, "variants": None}
    block = f"{{instances: {training}, runs: {runs}, variant: {variant}}}"
    return write_spec(folder, **usual | parts, tune=block)


def own_spec(keys, folder=Path(), **parts):
    write(folder / "mine.py", CODE)
    for name, due in {"train": "0 1 2 3 4", "a": "1 0 2 3 4", "b": "2 1 0 3 4"}.items():
        write(folder / ("" if name == "train" else "data") / f"{name}.txt", due)
    return spec(
        f"{{algorithm: mine.py:guess, {keys}}}",
        training="{python: mine.py:load, files: train.txt, best_known: 0}",
        instances="{python: mine.py:load, files: data/*.txt, group: '010'}",
        folder=folder,
        **parts,
    )


def candidates(folder=OUT):
    with (folder / "candidates.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_command_leaves_a_spec_that_tests_the_winner_on_fresh_seeds():
    done = dde("tune", spec())
    assert done.exit_code == 0
    assert f"dde run {OUT / 'tuned.yaml'}" in done.stdout
    rows = candidates()
    assert sum(int(row["runs"]) for row in rows) == count_runs(OUT) <= 80
    (winner,) = (row for row in rows if row["outcome"] == "winner")

    frame = dde_cli.run(OUT / "tuned.yaml", out="test")
    assert set(frame.variant) == {"tuned", "untuned"}
    assert set(frame.instance) == {"queens-8", "queens-10"}
    raced = {text.splitlines()[-1].split(b",")[4] for text in run_files(OUT).values()}
    assert all(seed.isdigit() for seed in raced)
    assert not set(map(int, raced)) & set(frame.seed)
    assert f"population: {winner['population']}\n" in (OUT / "tuned.yaml").read_text()


def test_the_result_is_the_same_for_any_jobs_and_after_a_kill():
    path = spec(runs=200, stop="{cost_calls: 3000}")
    whole = tune_variant(path, out="whole", jobs=1)
    with started(*DDE, "tune", path, "--jobs", 2) as process:
        wait_until(lambda: count_runs(OUT) > 70, process)
    before = run_files(OUT)
    damaged = min(before)
    damaged.write_bytes(before.pop(damaged)[:-9])
    with pytest.warns(DdeWarning, match="is damaged"):
        resumed = tune_variant(path, jobs=3)
    assert resumed.record == whole.record
    assert resumed.reused == len(before)
    assert before.items() <= run_files(OUT).items()
    assert count_runs(OUT) == whole.record.spent


def test_a_cluster_gives_the_local_result(tmp_path_factory):
    from tests.execution.test_cluster import Cluster  # which skips without Dask

    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.start(workers=1)
        remote = tune_variant(spec(runs=50), scheduler=cluster.address)
    assert remote.record == tune_variant("spec.yaml", out="local").record


def test_less_effort_wins_at_the_target_and_the_spec_moves_with_its_project():
    path = own_spec("waste: [9, 3, 1, 5], tag: 'null'", Path("project [1]"), defaults="{waste: 7}")
    tuned = tune_variant(path, out="project [1]/deep/down", jobs=1)
    assert tuned.record.variant["waste"] == 1
    shutil.move("project [1]", "moved")
    frame = dde_cli.run("moved/deep/down/tuned.yaml", out="test", jobs=1)
    assert frame.groupby("variant").cost_calls.max().to_dict() == {"tuned": 2, "untuned": 8}
    assert frame.instance.nunique() == 2


def test_plain_python_keeps_its_processes_from_batch_to_batch():
    tune_variant(own_spec("waste: {from: 0, to: 50}"), jobs=2)
    assert 1 <= len(list(Path().glob("pid-*"))) <= 2


def test_a_candidate_that_fails_is_dropped_and_users_text_stays_text():
    path = own_spec("fatal: [0, 1], tag: ['=1+1', '<i>$x$']", name="'<u>'")
    done = dde("tune", path, "--jobs", 1, "--out", OUT)
    assert done.exit_code == 0
    assert "dropped 2 candidates for a failed run" in done.stderr
    rows = candidates()
    assert {row["outcome"] for row in rows if row["fatal"] == "1"} == {"failed"}
    assert "'=1+1" in {row["tag"] for row in rows}
    page = (OUT / "tuning.html").read_text("utf-8")
    assert "&lt;b&gt;no" in page
    assert not any(markup in page for markup in ("<b>no", "<i>", "<u>"))


def test_it_gives_up_if_every_candidate_fails():
    with pytest.raises(DdeError, match=r"every candidate in the race failed.*ValueError"):
        tune_variant(own_spec("fatal: 1, waste: [1, 2]"), jobs=1)
    assert not (OUT / "tuned.yaml").exists()


def test_feasible_beats_infeasible_and_a_session_gets_its_spec_as_a_dict():
    def pick(task, ones=4):
        task.cost(np.arange(task.size) < ones)

    def problem(size):
        return OwnProblem(
            lambda bits: bits.sum(),
            size,
            space="binary",
            maximize=True,
            violation=lambda bits: max(0, bits.sum() - 2),
        )

    def tuned(choices):
        variant = {"algorithm": pick, "ones": choices}
        block = {"instances": [problem(6)], "runs": 50, "variant": variant}
        whole = {"instances": [problem(7)], "runs": 1, "stop": {"cost_calls": 5}, "tune": block}
        return dde_cli.tune(whole, jobs=1)

    tuning = tuned([0, 1, 2, 3, 5])
    assert tuning.variant == {"algorithm": pick, "ones": 2}
    assert tuning.spec_file is None
    assert set(tuning.candidates.query("not untuned and infeasible_runs > 0").ones) == {3, 5}
    assert dde_cli.run(tuning.spec, jobs=1).set_index("variant").best["tuned"] == 2
    with pytest.warns(DdeWarning, match="the winner found nothing feasible"):
        assert tuned([5, 3, 6]).variant["ones"] == 3


def test_nobody_elses_files_and_no_edits_are_overwritten():
    path = spec(runs=50)
    write(Path("taken/tuned.yaml"), "mine")
    with pytest.raises(InputError, match="would overwrite"):
        tune_variant(path, out="taken")
    written = tune_variant(path).spec_file
    written.write_text(edited := written.read_text() + "# mine\n")
    with pytest.warns(DdeWarning, match="former tuned.yaml"):
        tune_variant(path)
    assert (OUT / "superseded/tuned-1.yaml").read_text() == edited
    with pytest.raises(InputError, match="holds the tuning of 'trial'"):
        tune_variant(spec(name="other"), out=OUT)


def test_without_optuna_it_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "optuna", None)
    done = dde("tune", spec())
    assert done.exit_code == 2
    assert "pip install 'dde-cli[tune]'" in done.stderr
