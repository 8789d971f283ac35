import math
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from dde_cli.common.outcome import TraceRow
from dde_cli.reporting.figures import build_figures, curves, gallery, house_style, render, selection
from dde_cli.reporting.figures.scales import ValueAxis, scale_y, shared_scale, value_axis
from dde_cli.reporting.figures.solutions import completion_times
from dde_cli.reporting.statistics.analysis import Analysis
from dde_cli.reporting.statistics.effort import Effort


def trace(*rows):
    return tuple(TraceRow(*row) for row in rows)


def panels_of(results, name):
    with house_style():
        (page,) = (page for page in build_figures(Analysis(results)) if page.name == name)
    return page.figure.axes


def sheet_of(results, name):
    return next(sheet for sheet in gallery.sheets(Analysis(results)) if sheet.name == name)


def test_convergence_keeps_the_last_value_of_a_run_that_has_ended():
    traces = [
        trace((0, 1, 9, None), (0, 2, 0, None)),
        trace((0, 1, 8, None), (1, 4, 2, None)),
        trace((0, 1, 7, None), (1, 3, 6, None), (1, 4, 6, None)),
    ]
    curve = curves.convergence(traces, Effort("evaluations"), ValueAxis("Cost"), population=2)
    assert curve.x.tolist() == [1, 2, 3, 4]
    assert curve.y.tolist() == [8, 7, 6, 2]
    assert [edge[-1] for edge in curve.band] == [1, 4]


def test_a_run_has_no_value_before_it_has_a_feasible_one():
    traces = [
        trace((0, 1, 5, None, 1, 1.0), (0, 2, 3, None, 2, 8.0)),
        trace((0, 1, math.inf, None, 1, 1.0), (0, 2, 4, None, 2, 2.0)),
        trace((0, 1, 1, None, 1, 4.0)),
    ]
    curve = curves.convergence(traces, Effort("seconds"), ValueAxis("Cost"), population=2)
    assert np.isnan(curve.y[curve.x < 2]).all()
    assert set(curve.y[(curve.x > 2) & (curve.x < 4)]) == {5}
    assert (curve.x[-1], curve.y[-1]) == (8, 3)


def test_move_lengths_average_the_runs_still_going_while_half_are():
    lengths = [[8], [6, 4], [4, 2, 1]]
    traces = [trace(*((g, g, 0, m) for g, m in enumerate(run, start=1))) for run in lengths]
    assert curves.move_lengths(traces).y.tolist() == [6, 3]
    assert curves.move_lengths([trace((0, 1, 5, None))]) is None


def test_the_run_length_curve_ends_at_the_hit_rate(make_results):
    results = make_results({("x", "A"): [(100, 4), (100, 1), (101, 0), (102, 0)]})
    (axes,) = panels_of(results, "run-length")
    assert axes.lines[0].get_xydata()[1:].tolist() == [[20, 25], [50, 50], [1010, 50]]


@pytest.mark.parametrize("name", ["convergence", "run-length", "aggregate-run-length"])
def test_curves_follow_the_effort_and_say_who_lacks_it(make_results, name):
    cells = {(instance, label): [(100, 4)] for instance in "xy" for label in "ABC"}
    options = {"parameters": {"A": {"local_search": "swap"}}, "kinds": {"C": "imported"}}
    results = make_results(cells, **options)
    axes = panels_of(results, name)[0]
    assert axes.get_xlabel() == "Cost calls"
    assert axes.get_xlim()[1] > 4901
    sheet = sheet_of(results, name)
    assert [label for label, _ in sheet.legend] == ["A", "B"]
    assert "C (imported)" in sheet.caption


@pytest.mark.parametrize("sign", [1, -1])
def test_the_aggregate_curve_counts_every_target_on_every_instance(make_results, sign):
    # Of the eight targets, the runs on x reach 8 and 3, and those on y 1 and 0.
    gaps = {"x": (0, 2), "y": (10, 11)}
    cells = {(name, "A"): [(100 + sign * gap, 4) for gap in each] for name, each in gaps.items()}
    (axes,) = panels_of(make_results(cells, maximize=sign < 0), "aggregate-run-length")
    x, y = axes.lines[0].get_xydata().T
    assert (y[0], y[-1]) == (0, 100 * 12 / 32)
    assert set(y[(x > 30) & (x < 50)]) == {100 * (2 + 1) / 32}


def test_panels_share_a_kind_of_scale(make_results):
    cells = {("x", "A"): [(101, 1), (900, 1)], ("y", "A"): [(101, 1), (102, 1)]}
    assert [axes.get_yscale() for axes in panels_of(make_results(cells), "boxes")] == ["log"] * 2


def test_values_and_efforts_get_separate_box_plots(make_results):
    results = make_results({("x", "A"): [(100, 1), (101, 1)], ("y", "A"): [(100, 1), (100, 2)]})
    for name, title in (("boxes", "x"), ("effort-boxes", "y")):
        assert [axes.get_title() for axes in panels_of(results, name)] == [title]


def test_box_plots_name_every_variant_and_count_infeasible_runs(make_results):
    labels = [f"a long label, number {n}" for n in range(12)]
    cells = {(name, v): [(101, 1), (102, 1), (0, 1, 1.0)] for name in "xyz" for v in labels}
    for axes in panels_of(make_results(cells), "boxes"):
        assert [text.get_text() for text in axes.texts] == labels + ["×1"] * 12


def test_the_critical_difference_diagram_joins_variants_that_do_not_differ(make_results):
    cells = {
        (f"i{i}", label): [(value, 1)]
        for i in range(10)
        for label, value in {"A": 101 + i % 2, "B": 102 - i % 2, "C": 110}.items()
    }
    (axes,) = panels_of(make_results(cells), "critical-difference")
    bars = [list(line.get_xdata()) for line in axes.lines if line.get_linewidth() == 3]
    assert bars == [[1.5, 1.5]]
    assert "3.00  C" in [text.get_text().strip() for text in axes.texts]


def test_the_gap_of_a_maximised_problem_is_its_shortfall(make_results):
    results = make_results({("x", "A"): [(90, 1)]}, maximize=True)
    assert value_axis(Analysis(results).by_instance["x"])([90, 100]).tolist() == [10, 0]


@pytest.mark.parametrize(
    "values", [[0, 0], [5, 5], [1e-250, 1e9], [0, 1e-30, 1e3], [-5, 3], [0, 7, math.inf]]
)
def test_an_axis_holds_every_value_and_has_a_few_distinct_ticks(values):
    axes = Figure().add_subplot()
    values = np.array(values, dtype=float)
    scale_y(axes, values, "Cost", shared_scale([values]))
    low, high = axes.get_ylim()
    assert all(low < value < high for value in values if math.isfinite(value))
    labels = [label.get_text() for label in axes.get_yticklabels()]
    assert 2 <= len(set(labels)) == len(labels) <= 8


def test_tick_labels_are_short():
    axes = Figure().add_subplot()
    scale_y(axes, np.array([1e-6, 1e9]), "Cost", "log")
    labels = [label.get_text() for label in axes.get_yticklabels()]
    assert labels == ["10⁻⁶", "0.001", "1", "1k", "1M", "10⁹"]


def test_a_job_waits_for_its_machine_and_for_itself():
    assert completion_times(np.array([[3, 2], [1, 4], [9, 1]])).tolist() == [
        [3, 5],
        [4, 9],
        [13, 14],
    ]


def test_a_variant_keeps_its_colour_where_another_is_absent(make_results):
    cells = {key: [(100, 1)] for key in [("x", "A"), ("x", "B"), ("y", "B")]}
    convergence = sheet_of(make_results(cells), "convergence")
    colours = []
    for panel in convergence.panels:
        panel.draw(axes := Figure().add_subplot())
        colours.append([line.get_color() for line in axes.lines])
    assert colours[0][0] != colours[0][1] == colours[1][0]


def test_captions_say_what_a_large_experiment_leaves_out(make_results):
    cells = {(f"i{n}", "v0"): [(100, 1)] for n in range(selection.MOST_INSTANCES + 1)}
    cells |= {("i0", f"v{n}"): [(100, 1 + n)] for n in range(1, 14)}
    cells["i0", "v0"] *= selection.MOST_TRACES + 1
    convergence = sheet_of(make_results(cells), "convergence")
    assert (len(convergence.panels), len(convergence.legend)) == (24, 12)
    for words in ("first 50 runs", "first 24 of 25 instances", "12 best-ranked of 14 variants"):
        assert words in convergence.caption


def test_a_saved_figure_is_the_same_whatever_the_users_settings(tmp_path):
    def save(stem):
        with house_style():
            figure = Figure()
            figure.add_subplot().set_title("$x^$ 東京")
            for suffix, content in render(figure).items():
                (tmp_path / f"{stem}.{suffix}").write_bytes(content)
        return [(tmp_path / f"{stem}.{suffix}").read_bytes() for suffix in ("svg", "pdf")]

    svg, pdf = save("cr-0.6")
    with matplotlib.rc_context({"text.usetex": True, "axes.facecolor": "red"}):
        assert save("again") == [svg, pdf]
    assert "$x^$ 東京" in ElementTree.fromstring(svg).itertext()
    assert b"date" not in svg.lower()
    assert b"CreationDate" not in pdf
