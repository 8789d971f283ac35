"""Export in the JSON and .dat layout that IOHanalyzer and iohinspector read."""

import hashlib
import json
import math
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dde_cli.errors import DdeWarning, InputError
from dde_cli.reporting.statistics.analysis import Analysis
from dde_cli.reporting.statistics.cell_runs import CellRuns
from dde_cli.reporting.statistics.effort import Effort
from dde_cli.reporting.wording import listed
from dde_cli.store.manifest import InstanceRecord
from dde_cli.store.results import Results, StoredRun
from dde_cli.store.writing import write_file, writing

_FORMAT_VERSION = "0.3.3"
_SUITE = "dde"
_LONGEST_NAME = 40
# Above those of IOH's own suites, and within the 16 bits that iohinspector keeps.
_FUNCTION_IDS = range(2000, 2**16)


def export_ioh(results: Results, folder: str | Path) -> None:
    """A folder for each variant, with a JSON file and a .dat file for each instance."""
    folder = Path(folder)
    if folder.exists() and not folder.is_dir():
        raise InputError("not a folder", folder)
    analysis = Analysis.of(results)
    cells = _exportable_cells(analysis)
    function_ids = _function_ids(results.manifest.instances)
    variant_ids = {label: i for i, label in enumerate(analysis.variants, start=1)}
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        _remove_earlier_export(folder, results.manifest.name)
    for cell in cells:
        function_id = function_ids[cell.instance.name]
        home = folder / f"{variant_ids[cell.variant]}_{_slug(cell.variant)}"
        stem = f"f{function_id}_{_slug(cell.instance.name)}"
        data = f"data_{stem}/IOHprofiler_f{function_id}_DIM{cell.instance.size}.dat"
        index = home / f"IOHprofiler_{stem}.json"
        if index.exists():
            raise InputError("holds another experiment's export; choose another folder", home)
        lines = (line for run in cell.runs for line in _data_lines(analysis, cell, run))
        write_file(home / data, "\n".join(lines) + "\n")
        write_file(index, json.dumps(_index(analysis, cell, function_id, data)) + "\n")


def _exportable_cells(analysis: Analysis) -> list[CellRuns]:
    effort = analysis.effort
    cells = [cell for cell in analysis.cells if cell.records(effort.at_best)]
    if lacking := [analysis.name(label) for label in analysis.without_effort]:
        cause = f"runs of {listed(lacking)} have no trace in {effort.unit}"
        if not cells:
            advice = "The spec's `table: {effort: …}` can choose another measure."
            raise InputError(f"nothing to export: {cause}. {advice}", analysis.results.folder)
        warnings.warn(f"{cause}, and are not exported", DdeWarning, stacklevel=1)
    return cells


def _function_ids(instances: list[InstanceRecord]) -> dict[str, int]:
    """From an instance's data, so that exports of several specs can be read together."""
    ids: dict[int, str] = {}
    if len(instances) > len(_FUNCTION_IDS):
        raise InputError(f"IOHanalyzer's format holds at most {len(_FUNCTION_IDS):,} instances")
    for instance in sorted(instances, key=lambda each: (each.fingerprint, each.name)):
        place = int.from_bytes(hashlib.sha256(instance.fingerprint.encode()).digest())
        while (function_id := _FUNCTION_IDS[place % len(_FUNCTION_IDS)]) in ids:
            place += 1
        ids[function_id] = instance.name
    return {name: function_id for function_id, name in ids.items()}


def _slug(name: str) -> str:
    """The number before it keeps two names with one slug apart."""
    return re.sub(r"[^A-Za-z0-9]+", "-", name)[:_LONGEST_NAME].strip("-") or "x"


def _count(effort: Effort, spent: float | None) -> int:
    """The format has only whole "evaluations", so time goes in as microseconds."""
    return max(1, round((spent or 0) * (10**6 if effort.name == "seconds" else 1)))


def _data_lines(analysis: Analysis, cell: CellRuns, run: StoredRun) -> Iterator[str]:
    """Readers take a row at 1 as the start of a run, even if it had found nothing by then."""
    effort, trace = analysis.effort, analysis.results.trace(run)
    rows = {1: -math.inf if cell.instance.maximize else math.inf}
    rows |= {_count(effort, effort.at(row)): row.best for row in trace}
    yield "evaluations raw_y"
    yield from (f"{count} {best!r}" for count, best in rows.items())


def _index(analysis: Analysis, cell: CellRuns, function_id: int, data: str) -> dict[str, Any]:
    effort = analysis.effort
    unit = "microseconds" if effort.name == "seconds" else effort.unit
    # Not as experiment attributes, which iohinspector evaluates as Python.
    info = f"{json.dumps(cell.parameters)} Effort is in {unit}. {analysis.partial_notice}".strip()
    runs = [
        {
            "instance": 1,
            "evals": _count(effort, effort.at(run)),
            "best": {
                "evals": _count(effort, effort.at_best(run)),
                "y": run.best if math.isfinite(run.best) else None,
                "x": run.solution,
            },
        }
        for run in cell.runs
    ]
    return {
        "version": _FORMAT_VERSION,
        "suite": _SUITE,
        "dde_experiment": analysis.results.manifest.name,
        "dde_effort": unit,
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
