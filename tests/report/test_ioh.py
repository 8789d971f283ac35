import pytest

from dde_cli.errors import InputError
from dde_cli.report import export_ioh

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
