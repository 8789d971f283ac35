import json
import math

import pytest

from dde_cli.errors import DdeWarning, InputError
from dde_cli.reporting import export_ioh

iohinspector = pytest.importorskip("iohinspector")

RUNS = [(100, 4), (106, 2)]


def load(folder):
    manager = iohinspector.DataManager()
    manager.add_folder(str(folder))
    return manager


def test_each_run_goes_from_the_first_evaluation_to_its_last(make_results, tmp_path):
    export_ioh(make_results({("x", "A"): RUNS}), tmp_path / "ioh")
    manager = load(tmp_path / "ioh")
    overview = manager.overview.select("function_name", "dimension", "evals", "best_y")
    assert overview.rows() == [("x", 4, 50, 100), ("x", 4, 1010, 106)]
    assert manager.load(monotonic=False).select("run_id", "evaluations", "raw_y").rows() == [
        *[(1, 1, 150), (1, 30, 105), (1, 50, 100)],
        *[(2, 1, 156), (2, 20, 111), (2, 30, 106), (2, 1010, 106)],
    ]


@pytest.mark.parametrize(
    ("options", "unit", "rows"),
    [
        ({"effort": "cost_calls"}, "cost calls", [(1, 150), (2901, 105), (4901, 100)]),
        (
            {"stop": {"seconds": 9}},
            "microseconds",
            [(1, math.inf), (1000, 150), (30_000, 105), (50_000, 100)],
        ),
    ],
)
def test_the_export_counts_the_reports_effort(make_results, tmp_path, options, unit, rows):
    descent = {"A": {"local_search": "swap"}}
    results = make_results({("x", "A"): RUNS[:1]}, parameters=descent, **options)
    export_ioh(results, tmp_path / "ioh")
    manager = load(tmp_path / "ioh")
    assert manager.load(monotonic=False).select("evaluations", "raw_y").rows() == rows
    assert manager.overview["evals"].to_list() == [rows[-1][0]]
    assert unit in manager.overview["algorithm_info"][0]


def test_an_instance_has_one_function_id_whatever_the_spec(make_results, tmp_path):
    def ids(names):
        export_ioh(make_results({(name, "A"): RUNS for name in names}), tmp_path / names)
        return dict(load(tmp_path / names).overview.select("function_name", "function_id").rows())

    first, second = ids("xyz"), ids("zwy")
    assert (first["y"], first["z"]) == (second["y"], second["z"])
    assert len(set((first | second).values())) == 4


def test_instances_with_the_same_data_stay_apart(make_results, tmp_path):
    results = make_results({(name, "A"): RUNS for name in "xy"})
    x, y = results.manifest.instances
    results.manifest.instances[1] = y.model_copy(update={"fingerprint": x.fingerprint})
    export_ioh(results, tmp_path / "ioh")
    assert load(tmp_path / "ioh").overview["function_id"].n_unique() == 2


def test_an_infeasible_run_keeps_the_json_valid(make_results, tmp_path):
    export_ioh(make_results({("x", "A"): [(0, 1, 2.0), *RUNS]}), tmp_path / "ioh")
    (index,) = (tmp_path / "ioh").glob("*/*.json")
    json.loads(index.read_text(), parse_constant=pytest.fail)
    assert load(tmp_path / "ioh").overview["best_y"].to_list() == [None, 100, 106]


def test_runs_without_a_trace_of_the_effort_are_left_out_in_the_open(make_results, tmp_path):
    cells = {("x", label): RUNS for label in "AB"}
    with pytest.warns(DdeWarning, match=r"B \(imported\) have no trace"):
        export_ioh(make_results(cells, kinds={"B": "imported"}), tmp_path / "ioh")
    assert set(load(tmp_path / "ioh").overview["algorithm_name"]) == {"A"}
    old = make_results(cells, kinds=dict.fromkeys("AB", "format 1"), effort="cost_calls")
    with pytest.raises(InputError, match="no trace in cost calls"):
        export_ioh(old, tmp_path / "ioh")


def test_a_maximised_problem_is_declared_so(make_results, tmp_path):
    export_ioh(make_results({("x", "A"): RUNS}, maximize=True), tmp_path / "ioh")
    assert load(tmp_path / "ioh").data_sets[0].function.maximization


def test_labels_neither_collide_nor_leave_the_folder(make_results, awkward_labels, tmp_path):
    results = make_results({(name, v): RUNS for name in ("../..", "/") for v in awkward_labels})
    export_ioh(results, tmp_path / "ioh")
    names = load(tmp_path / "ioh").overview["algorithm_name"]
    assert sorted(names) == sorted(awkward_labels * 4)
    assert set(tmp_path.iterdir()) == {results.folder, tmp_path / "ioh"}


def test_a_new_export_replaces_the_former_one_and_says_if_it_is_partial(make_results, tmp_path):
    export_ioh(make_results({("x", "old"): RUNS}), tmp_path / "ioh")
    export_ioh(make_results({("x", "new"): RUNS, ("x", "idle"): []}), tmp_path / "ioh")
    assert [path.name for path in (tmp_path / "ioh").iterdir()] == ["1_new"]
    assert "Partial results" in load(tmp_path / "ioh").overview["algorithm_info"][0]


def test_another_experiments_export_is_not_overwritten(make_results, tmp_path):
    export_ioh(make_results({("x", "A"): RUNS}, name="first"), tmp_path / "ioh")
    with pytest.raises(InputError, match="another experiment"):
        export_ioh(make_results({("x", "A"): RUNS[:1]}, name="second"), tmp_path / "ioh")
    assert len(load(tmp_path / "ioh").overview) == 2
