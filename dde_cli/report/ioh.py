"""Export in the JSON and .dat layout that IOHanalyzer and iohinspector read."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dde_cli.errors import InputError
from dde_cli.report.statistics.analysis import Analysis
from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.store.results import Results, StoredRun
from dde_cli.store.writing import write_file, writing

_FORMAT_VERSION = "0.3.3"
_SUITE = "dde"
_LONGEST_NAME = 40


def export_ioh(results: Results, folder: str | Path) -> None:
    """A folder for each variant, with a JSON file and a .dat file for each instance."""
    folder = Path(folder)
    if folder.exists() and not folder.is_dir():
        raise InputError("not a folder", folder)
    analysis = Analysis.of(results)
    function_ids = {each.name: i for i, each in enumerate(results.manifest.instances, start=1)}
    variant_ids = {label: i for i, label in enumerate(analysis.variants, start=1)}
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        _remove_earlier_export(folder, results.manifest.name)
    for cell in analysis.cells:
        if not cell.runs:
            continue
        function_id = function_ids[cell.instance.name]
        home = folder / f"{variant_ids[cell.variant]}_{_slug(cell.variant)}"
        stem = f"f{function_id}_{_slug(cell.instance.name)}"
        data = f"data_{stem}/IOHprofiler_f{function_id}_DIM{cell.instance.size}.dat"
        index = home / f"IOHprofiler_{stem}.json"
        if index.exists():
            raise InputError("holds another experiment's export; choose another folder", home)
        lines = (line for run in cell.runs for line in _data_lines(results, run))
        write_file(home / data, "\n".join(lines) + "\n")
        write_file(index, json.dumps(_index(analysis, cell, function_id, data)) + "\n")


def _slug(name: str) -> str:
    """The number before it keeps two names with one slug apart."""
    return re.sub(r"[^A-Za-z0-9]+", "-", name)[:_LONGEST_NAME].strip("-") or "x"


def _data_lines(results: Results, run: StoredRun) -> Iterator[str]:
    """Readers take a row at evaluation 1 as the start of a run, so each count appears once."""
    yield "evaluations raw_y"
    for evaluations, best in {row.evaluations: row.best for row in results.trace(run)}.items():
        yield f"{evaluations} {best!r}"


def _index(analysis: Analysis, cell: CellRuns, function_id: int, data: str) -> dict[str, Any]:
    # Not as experiment attributes, which iohinspector evaluates as Python.
    info = f"{json.dumps(cell.parameters)} {analysis.partial_notice}".strip()
    runs = [
        {
            "instance": 1,
            "evals": run.evaluations,
            "best": {"evals": run.best_evaluation, "y": run.best, "x": run.solution},
        }
        for run in cell.runs
    ]
    return {
        "version": _FORMAT_VERSION,
        "suite": _SUITE,
        "dde_experiment": analysis.results.manifest.name,
        "function_id": function_id,
        "function_name": cell.instance.name,
        "maximization": cell.instance.maximize,
        "algorithm": {"name": cell.variant, "info": info},
        "attributes": ["evaluations", "raw_y"],
        "scenarios": [{"dimension": cell.instance.size, "path": data, "runs": runs}],
    }


def _remove_earlier_export(folder: Path, experiment: str) -> None:
    """Readers load all that they find, so the runs of a former plan would be counted in."""
    for index in list(folder.glob("*/IOHprofiler_f*.json")):
        if _experiment_of(index) != experiment:
            continue
        data = index.with_name(index.stem.replace("IOHprofiler_", "data_", 1))
        for file in [*data.glob("IOHprofiler_f*_DIM*.dat"), index]:
            file.unlink()
        for emptied in (data, index.parent):
            if emptied.is_dir() and not any(emptied.iterdir()):
                emptied.rmdir()


def _experiment_of(index: Path) -> object:
    try:
        return json.loads(index.read_bytes())["dde_experiment"]
    except (ValueError, TypeError, KeyError):
        return None
