import json
import subprocess
import sys
from pathlib import Path

import pytest

from dde_cli.common.files import PACKAGE, bundled
from dde_cli.version import __version__
from tests.specs import (
    FOUR_CITIES,
    OWN_PROBLEM,
    dde,
    modules_imported_by,
    run_files,
    timeless_rows,
    write,
    write_spec,
)

OUT = Path("results/trial")


def run(*options, **parts):
    return dde("run", write_spec(Path(), **parts), "--no-report", *options)


def test_help_imports_nothing_heavy():
    imported = modules_imported_by("-m", "dde_cli", "--help")
    assert "click" in imported
    assert imported.isdisjoint({"numba", "numpy", "pandas", "pydantic", "rich"})


def test_what_an_own_problem_prints_stays_out_of_the_json():
    write(Path("mine.py"), OWN_PROBLEM.format(weight=1) + '    print("loaded")')
    ran = run("--json", instances="[{python: mine.py:problem}]")
    assert json.loads(ran.stdout)["ok"]
    assert "loaded" in ran.stderr


def test_version():
    assert __version__ in dde("--version").stdout


def test_results_go_to_standard_output_and_progress_to_standard_error():
    ran = run()
    assert ran.exit_code == 0
    assert "queens-10" in ran.stdout
    assert "12 runs to do" in ran.stderr
    assert "to do" not in ran.stdout
    assert "\x1b" not in ran.stdout + ran.stderr


def test_a_run_ends_with_the_report_unless_told_not_to():
    spec = write_spec(Path(), instances="queens-8")
    dde("run", spec, "--no-report")
    assert (OUT / "table.md").exists()
    assert not (OUT / "report.html").exists()
    dde("run", spec)
    written = (OUT / "report.html").stat().st_mtime_ns
    dde("run", spec)
    assert (OUT / "report.html").stat().st_mtime_ns == written


def test_quiet_prints_only_results():
    ran = run("--quiet")
    assert ("queens-10" in ran.stdout, ran.stderr) == (True, "")


def test_options_override_the_spec():
    run("--runs", 1, "--seed", 0, "--out", "overridden", "--jobs", 1)
    run(runs=1, seed=0)
    assert timeless_rows("overridden") == timeless_rows(OUT)


@pytest.mark.parametrize(
    "options",
    [("--runs", 0), ("--runs", 10**6), ("--seed", -1), ("--jobs", 0), ("--out", "spec.yaml")],
)
def test_bad_options_exit_2(options):
    assert run(*options).exit_code == 2


def test_bad_input_exits_2_with_one_line():
    ran = run(defaults="{cr: 1.5}")
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert (
        ran.stderr
        == "Error: spec.yaml, line 5: variant 'A': cr must be a number from 0 to 1, not 1.5\n"
    )


def test_json_is_one_document_that_a_second_run_repeats():
    first = run("--json").stdout
    document = json.loads(first)
    assert (document["ok"], document["planned"], document["finished"]) == (True, 12, 12)
    assert [row["variant"] for row in document["summary"]] == ["A", "B", "A", "B"]
    assert run("--json").stdout == first


def test_an_unmet_expectation_exits_1_and_names_the_cell():
    ran = run("--json", stop="{generations: 1, target: -1}", expect="{variant: B, min_hit_rate: 1}")
    assert ran.exit_code == 1
    assert "queens-10, B: the hit rate is 0; expected at least 1" in ran.stderr
    assert [cell["variant"] for cell in json.loads(ran.stdout)["shortfalls"]] == ["B", "B"]


FAILING = """
    from dde_cli import OwnProblem

    def cost(order):
        raise KeyError("no such depot")

    problem = OwnProblem(cost, 5)
"""


@pytest.mark.parametrize("others", ["", ", queens-8"])
def test_failing_runs_exit_1_and_are_named(others):
    write(Path("mine.py"), FAILING)
    ran = run(instances=f"[{{python: mine.py:problem}}{others}]")
    assert ran.exit_code == 1
    assert "mine, B, run 3 failed: the cost function raised KeyError" in ran.stderr
    assert len(timeless_rows(OUT)) == (6 if others else 0)


def test_dry_run_shows_how_much_is_done_and_writes_nothing():
    assert "12 runs planned, 0 done" in run("--dry-run").stdout
    assert not Path("results").exists()
    run(runs=1)
    document = json.loads(run("--dry-run", "--json").stdout)
    assert (document["planned"], document["finished"], len(run_files(OUT))) == (12, 4, 4)
    assert [cell["finished"] for cell in document["cells"]] == [1, 1, 1, 1]


def test_labels_appear_as_typed_and_touch_no_path():
    labels = ["../x", "=1+1", "<b>", "[red]", "a|b", "São Paulo", ":smile:"]
    variants = json.dumps({label: {"mutation": "moves-first"} for label in labels})
    write(Path("four.csv"), FOUR_CITIES)
    parts = {"instances": "{file: four.csv, name: '../../[/y]'}", "variants": variants}
    for shown in (run("--dry-run", **parts).stdout, run(**parts).stdout):
        assert all(label in shown for label in [*labels, "../../[/y]"])
    assert {row["variant"] for row in timeless_rows(OUT)} == {"'=1+1", *labels} - {"=1+1"}
    outside = {path for path in Path().rglob("*") if not path.is_relative_to(OUT)}
    assert outside == {Path("four.csv"), Path("spec.yaml"), Path("results")}


def test_control_characters_in_a_message_are_spelled_out():
    assert dde("run", "a\x1b[2J.yaml").stderr == "Error: a\\x1b[2J.yaml: no such file\n"


def test_report_rebuilds_a_partial_folder_and_says_so():
    run(instances="queens-8")
    min(run_files(OUT)).unlink()
    (OUT / "table.md").unlink()
    reported = dde("report", OUT, "--ioh", "exported")
    assert reported.exit_code == 0
    assert "partial: 5 of 6 runs" in reported.stderr
    assert len(timeless_rows(OUT)) == 5
    assert (OUT / "table.md").exists()
    assert list(Path("exported").rglob("*.dat"))


@pytest.mark.parametrize("command", ["report", "verify"])
def test_a_folder_without_results_exits_2(command):
    refused = dde(command, ".")
    assert (refused.exit_code, "not a results folder" in refused.stderr) == (2, True)


def test_verify_exits_1_on_a_difference():
    run()
    assert dde("verify", OUT).exit_code == 0
    table = OUT / "runs.csv"
    table.write_text(table.read_text().replace("queens-8,B,2,", "queens-8,B,2,1"))
    verified = dde("verify", OUT)
    assert (verified.exit_code, "queens-8, B, run 2: seed is" in verified.stdout) == (1, True)


def test_init_copies_specs_and_published_figures_and_overwrites_nothing():
    mine = write(Path("start/table1.yaml"), "mine")
    assert dde("init", "start").exit_code == 0
    assert mine.read_text() == "mine"
    copied = {path.name for path in Path("start").iterdir()}
    assert copied >= {path.name for path in bundled("configs").glob("*.csv")}
    assert dde("run", "start/table2.yaml", "--dry-run").exit_code == 0


def test_a_bundled_spec_runs_by_name_from_any_folder():
    assert json.loads(dde("run", "Table2", "--dry-run", "--json").stdout)["name"] == "table2"


def test_the_published_schema_is_current():
    published = (PACKAGE.parent / "docs/spec.schema.json").read_text("utf-8")
    advice = "run: dde schema > docs/spec.schema.json"
    assert json.loads(dde("schema").stdout) == json.loads(published), advice


def test_report_leaves_tables_alone_whose_run_files_are_elsewhere():
    run()
    run("--seed", 2)
    archive = OUT / "superseded/1"
    before = {path: path.read_bytes() for path in archive.iterdir()}
    refused = dde("report", archive)
    assert refused.exit_code == 2
    assert "runs/ are missing" in refused.stderr
    assert {path: path.read_bytes() for path in archive.iterdir()} == before


def test_a_changed_experiment_sets_its_figures_aside_but_not_the_users_own():
    dde("run", write_spec(Path(), instances="queens-8"))
    mine = write(OUT / "figures/mine.svg", "mine")
    run("--seed", 2, instances="queens-8")
    assert list((OUT / "figures").iterdir()) == [mine]
    assert (OUT / "superseded/1/figures/convergence.svg").is_file()


def test_a_spec_named_without_its_suffix_is_suggested():
    write_spec(Path())
    assert "Did you mean 'spec.yaml'?" in dde("run", "spec").stderr


def test_an_own_problem_in_the_short_form_is_shown_the_long_one():
    refused = run(instances="[mine.py:problem]")
    assert refused.exit_code == 2
    assert "line 2" in refused.stderr
    assert "{python: mine.py:problem}" in refused.stderr


def test_the_program_collects_garbage_seldom_but_still_does():
    script = """if True:
        import atexit, gc
        from dde_cli.cli import main
        usual = gc.get_threshold()
        atexit.register(lambda: print(gc.isenabled() and gc.get_threshold() > usual))
        main()
    """
    printed = subprocess.check_output([sys.executable, "-c", script, "--version"], text=True)
    assert printed.split()[-1] == "True"
