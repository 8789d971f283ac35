import csv
import io
import json
import math
import subprocess
import sys

import pytest
from rich.console import Console
from scipy import stats

from dde_cli.report import print_tables, summary_records, write_tables

RUNS = [(100, 10), (100, 30), (106, 20)]


def written(results, name):
    write_tables(results)
    return (results.folder / name).read_text(encoding="utf-8")


def csv_rows(results, name):
    return list(csv.DictReader(io.StringIO(written(results, name))))


def markdown_rows(results):
    lines = [line for line in written(results, "table.md").splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def published(variant, **figures):
    return {"instance": "x", "variant": variant, **figures}


def test_the_summary_is_unrounded_and_has_the_parameters(make_results):
    (row,) = csv_rows(make_results({("x", "A"): RUNS}), "summary.csv")
    assert (row["mutation"], row["f_min"], row["cr"]) == ("moves-first", "0.4", "0.6")
    assert (row["hits"], row["misses"], row["found_mean"]) == ("2", "1", "102")
    assert float(row["found_sd"]) == math.sqrt(12)
    assert float(row["gap_percent_mean"]) == 2
    assert float(row["ert_evaluations"]) == (110 + 310 + 1010) / 2
    assert float(row["ert_seconds"]) == pytest.approx((0.11 + 0.31 + 1.01) / 2)


@pytest.mark.parametrize("runs", [[], [(101, 1)], [(math.inf, 0), (1.5, 2)]])
@pytest.mark.parametrize("best_known", [None, 0, 100])
def test_the_summary_is_strict_json(make_results, runs, best_known):
    results = make_results({("x", "A"): runs}, best_known=best_known, runs=2)
    json.dumps(summary_records(results), allow_nan=False)


def test_huge_costs_are_exact_in_the_summary_and_the_table(make_results):
    results = make_results({("x", "A"): [(2**60 + 1, 1)] * 2}, best_known=None)
    assert summary_records(results)[0]["found_mean"] == 2**60 + 1
    assert markdown_rows(results) == [["x", f"{2**60 + 1} ± 0", "1 ± 0"]]


def test_the_first_layout_gives_the_generation_in_which_the_best_was_found(make_results):
    rows = markdown_rows(make_results({("x", "A"): RUNS}))
    assert rows == [["x", "100", "102.0 ± 3.5", "20.0 ± 10.0", "1"]]


def test_the_second_layout_counts_a_miss_with_all_its_generations(make_results):
    rows = markdown_rows(make_results({("x", "A"): RUNS}, layout="generations"))
    assert rows == [["x", "46.7 ± 47.3", "1"]]


def test_the_best_cell_and_significant_differences_are_marked(make_results):
    cells = {
        ("x", "slow"): [(100, 50)] * 8,
        ("x", "best"): [(100, 5)] * 8,
        ("x", "close"): [(100, 5)] * 7 + [(100, 13)],
    }
    results = make_results(cells, layout="generations")
    assert markdown_rows(results) == [["x", "50 ± 0†", "**5 ± 0**", "6.00 ± 2.83"]]
    (row,) = [line for line in written(results, "table.tex").splitlines() if line[:3] == "x &"]
    assert row.index("50") < row.index(r"\dagger") < row.index(r"\textbf{5}") < row.index("6.00")


def test_the_mark_is_on_the_measure_that_puts_a_variant_behind(make_results):
    cells = {("x", "best"): [(101, 5)] * 8, ("x", "worse"): [(102, 1)] * 8}
    cells["x", "slower"] = [(101, 9)] * 8
    (row,) = markdown_rows(make_results(cells, best_known=None))
    assert row[3:] == ["102 ± 0†", "1 ± 0", "101 ± 0", "9 ± 0†"]


def test_a_variant_that_wins_most_runs_is_not_marked_as_behind(make_results):
    cells = {("x", "steady"): [(100, 50)] * 20, ("x", "quick"): [(100, 5)] * 19 + [(120, 5)]}
    results = make_results(cells, best_known=None)
    (row,) = markdown_rows(results)
    assert (row[1], row[-1]) == ("**100 ± 0**", "5 ± 0‡")
    assert "†" not in "".join(row)
    assert r"\ddagger" in written(results, "table.tex")


def test_a_cell_absent_by_design_is_blank_and_not_partial(make_results):
    results = make_results({("x", "A"): [(100, 1)], ("y", "B"): [(100, 2)]}, layout="generations")
    assert markdown_rows(results) == [["x", "1", ""], ["y", "", "2"]]
    assert "artial" not in written(results, "table.md")


def test_every_table_of_a_partial_folder_says_so(make_results):
    cells = {("x", "A"): RUNS, ("x", "B"): []}
    results = make_results(cells, published=[published("A", generation_mean=9)])
    console = Console(file=io.StringIO(), width=80)
    print_tables(results, console)
    names = ["table.md", "table.tex", "comparison.md", "comparison.tex"]
    for text in [console.file.getvalue(), *(written(results, name) for name in names)]:
        assert "Partial results: 3 of 6 planned runs." in text
    for name in ("summary.csv", "comparison.csv"):
        assert {row["partial"] for row in csv_rows(results, name)} == {"True"}


def test_the_comparison_has_ratios_and_holm_corrected_welch_verdicts(make_results):
    generations = [10, 20, 30, 20]
    cells = {("x", label): [(100, g) for g in generations] for label in "AB"}
    rows = [
        published("A", generation_mean=10, generation_sd=9),
        published("B", generation_mean=80, generation_sd=20, runs=10),
    ]
    results = make_results(cells, published=rows)
    ours = (20, stats.tstd(generations), 4)
    p_a = stats.ttest_ind_from_stats(*ours, 10, 9, 30, equal_var=False).pvalue
    p_b = stats.ttest_ind_from_stats(*ours, 80, 20, 10, equal_var=False).pvalue

    a, b = csv_rows(results, "comparison.csv")
    assert (a["ratio"], a["verdict"]) == ("2.0", "consistent")
    assert (b["ratio"], b["verdict"]) == ("0.25", "lower")
    assert [float(a["p_holm"]), float(b["p_holm"])] == pytest.approx([p_a, 2 * p_b], rel=1e-3)
    rms = math.log(2) * math.sqrt((1 + 4) / 2)
    assert f"{rms:.3f}" in written(results, "comparison.md").splitlines()[-1]


@pytest.mark.parametrize(
    ("figures", "verdict"),
    [
        ({"found_mean": 100, "found_sd": 0}, "consistent"),
        ({"found_mean": 99, "found_sd": 0}, "higher"),
        ({"found_mean": 0, "found_sd": 0}, "higher"),
        ({"found_mean": 99}, "untested"),
        ({"found_mean": 99, "found_sd": 1, "runs": 1}, "untested"),
    ],
)
def test_constant_samples_get_a_verdict(make_results, figures, verdict):
    results = make_results({("x", "A"): [(100, 1)] * 3}, published=[published("A", **figures)])
    assert csv_rows(results, "comparison.csv")[0]["verdict"] == verdict


def test_a_mean_of_zero_is_left_out_of_the_log_ratio_in_the_open(make_results):
    cells = {("x", "A"): [(100, 0)], ("x", "B"): [(100, 6)]}
    results = make_results(cells, published=[published(v, generation_mean=3) for v in "AB"])
    assert "leaving out 1 with a mean of 0: 0.693" in written(results, "comparison.md")


def test_a_comparison_goes_when_its_published_figures_do(make_results):
    first = make_results({("x", "A"): RUNS}, published=[published("A", found_mean=1)])
    write_tables(first)
    write_tables(make_results({("x", "A"): RUNS}, folder=first.folder))
    assert not list(first.folder.glob("comparison.*"))


def test_the_tables_of_one_variant_need_no_heavy_import(make_results):
    script = (
        "import sys\n"
        "from dde_cli.store.results import open_results\n"
        "from dde_cli.report import write_tables\n"
        "write_tables(open_results(sys.argv[1]))\n"
        "assert not {'scipy.stats', 'matplotlib', 'pandas', 'numba'} & set(sys.modules)"
    )
    folder = make_results({("x", "A"): RUNS}).folder
    subprocess.run([sys.executable, "-c", script, folder], check=True)
