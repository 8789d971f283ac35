from tests.reporting.tables.reading import markdown_headings, markdown_rows, written

GROUPS = {"a": "small", "b": "small", "c": "large"}
KNOWN = {"a": 100, "b": 200, "c": 1000}
CELLS = {
    ("a", "A"): [(101, 1), (103, 1)],
    ("b", "A"): [(200, 9), (216, 1)],
    ("c", "A"): [(1090, 1), (1090, 1)],
}


def test_groups_average_their_instances_and_the_last_row_all_instances(make_results):
    results = make_results(CELLS, layout="gap", best_known=KNOWN, groups=GROUPS)
    assert markdown_headings(results) == ["Group", "A mean", "A best", "A time"]
    assert markdown_rows(results) == [
        ["small", "3.00", "0.50", "0.78"],
        ["large", "9.00", "9.00", "1.01"],
        ["Average", "5.00", "3.33", "0.86"],
    ]
    assert "\\midrule\nAverage" in written(results, "table.tex")


def test_the_spec_may_ask_for_instances(make_results):
    results = make_results(CELLS, layout="gap", best_known=KNOWN, groups=GROUPS, by="instance")
    means = [row[:2] for row in markdown_rows(results)]
    assert means == [["a", "2.00"], ["b", "4.00"], ["c", "9.00"], ["Average", "5.00"]]


def test_a_maximised_gap_is_a_shortfall_from_the_best_found_if_none_is_known(make_results):
    cells = {("x", "A"): [(50, 1), (40, 1)]}
    results = make_results(cells, layout="gap", best_known=None, maximize=True)
    assert markdown_rows(results)[0][1:3] == ["10.00", "0.00"]
    assert "best value found stands in" in written(results, "table.md")


def test_a_best_known_value_of_zero_gives_a_blank_and_stays_out_of_the_average(make_results):
    results = make_results(CELLS, layout="gap", best_known=KNOWN | {"c": 0})
    assert [row[1] for row in markdown_rows(results)] == ["2.00", "4.00", "–", "3.00"]
    assert "On c that value is 0" in written(results, "table.md")


def test_a_row_of_one_instance_is_tested_by_runs_and_one_of_many_by_instances(make_results):
    def marks(instances, runs):
        cells = {
            (f"i{i}", label): [(101 + n, 1)] * runs
            for i in range(instances)
            for n, label in enumerate("AB")
        }
        rows = markdown_rows(make_results(cells, layout="gap"))
        assert {row[1] for row in rows} == {"**1.00**"}
        return rows[0][4], rows[-1][4]

    assert marks(instances=6, runs=2) == ("2.00", "2.00†")
    assert marks(instances=2, runs=6) == ("2.00†", "2.00")


def test_skipping_an_instance_or_a_bad_run_never_wins_a_row(make_results):
    cells = {(name, "all"): [(110, 1)] * 2 for name in "xy"}
    cells |= {("x", "some"): [(101, 1)] * 2, ("x", "lucky"): [(105, 1)] * 2}
    cells["y", "lucky"] = [(101, 1), (0, 1, 4.0)]
    average = markdown_rows(make_results(cells, layout="gap"))[-1]
    assert average[1::4] == ["10.00", "(1.00)", "(3.00)"]
    assert average[4::4] == ["0", "0", "1"]


def test_imported_runs_have_a_time_only_if_they_gave_one(make_results):
    cells = {("x", label): [(101, 1)] for label in "AB"}
    kinds = {"A": "imported", "B": "imported with times"}
    (row,) = markdown_rows(make_results(cells, layout="gap", kinds=kinds))
    assert (row[3], row[6]) == ("–", "1.01")
