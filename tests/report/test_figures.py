import math
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from dde_cli.common.outcome import TraceRow
from dde_cli.report.figures import curves, gallery, house_style, looks_for, render
from dde_cli.report.figures.scales import ValueAxis, scale_y, value_axis
from dde_cli.report.figures.solutions import completion_times
from dde_cli.report.statistics.analysis import Analysis


def trace(*rows):
    return tuple(TraceRow(*row) for row in rows)


def test_convergence_keeps_the_last_value_of_a_run_that_has_ended():
    traces = [
        trace((0, 1, 9, None), (0, 2, 0, None)),
        trace((0, 1, 8, None), (1, 4, 2, None)),
        trace((0, 1, 7, None), (1, 3, 6, None), (1, 4, 6, None)),
    ]
    curve = curves.convergence(traces, ValueAxis("Cost"), population=2)
    assert curve.x.tolist() == [1, 2, 3, 4]
    assert curve.y.tolist() == [8, 7, 6, 2]
    assert [edge[-1] for edge in curve.band] == [1, 4]


def test_move_lengths_average_the_runs_still_going_while_half_are():
    lengths = [[8], [6, 4], [4, 2, 1]]
    traces = [trace(*((g, g, 0, m) for g, m in enumerate(run, start=1))) for run in lengths]
    assert curves.move_lengths(traces).y.tolist() == [6, 3]
    assert curves.move_lengths([trace((0, 1, 5, None))]) is None


def test_the_run_length_curve_ends_at_the_hit_rate(make_results):
    results = make_results({("x", "A"): [(100, 4), (100, 1), (101, 0), (102, 0)]})
    axes = Figure().add_subplot()
    curves.draw_run_lengths(axes, Analysis(results).by_instance["x"], looks_for(["A"]))
    assert axes.lines[0].get_xydata()[1:].tolist() == [[20, 25], [50, 50], [1010, 50]]


def test_the_gap_of_a_maximised_problem_is_its_shortfall(make_results):
    results = make_results({("x", "A"): [(90, 1)]}, maximize=True)
    assert value_axis(Analysis(results).by_instance["x"])([90, 100]).tolist() == [10, 0]


@pytest.mark.parametrize(
    "values", [[0, 0], [5, 5], [1e-250, 1e9], [0, 1e-30, 1e3], [-5, 3], [0, 7, math.inf]]
)
def test_an_axis_holds_every_value_and_has_a_few_distinct_ticks(values):
    axes = Figure().add_subplot()
    scale_y(axes, np.array(values, dtype=float), "Cost")
    low, high = axes.get_ylim()
    assert all(low < value < high for value in values if math.isfinite(value))
    labels = [label.get_text() for label in axes.get_yticklabels()]
    assert 2 <= len(set(labels)) == len(labels) <= 8


def test_tick_labels_are_short():
    axes = Figure().add_subplot()
    scale_y(axes, np.array([1e-6, 1e9]), "Cost")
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
    convergence = gallery.Gallery(Analysis(make_results(cells))).sheets()[0]
    colours = []
    for panel in convergence.panels:
        panel.draw(axes := Figure().add_subplot())
        colours.append([line.get_color() for line in axes.lines])
    assert colours[0][0] != colours[0][1] == colours[1][0]


def test_captions_say_what_a_large_experiment_leaves_out(make_results):
    cells = {(f"i{n}", "v0"): [(100, 1)] for n in range(gallery.MOST_INSTANCES + 1)}
    cells |= {("i0", f"v{n}"): [(100, 1 + n)] for n in range(1, 14)}
    cells["i0", "v0"] *= gallery.MOST_TRACES + 1
    convergence = gallery.Gallery(Analysis(make_results(cells))).sheets()[0]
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
