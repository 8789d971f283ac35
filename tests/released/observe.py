"""What a user can see of the installed `dde`, through its public interface alone.

`python tests/released/observe.py` pins the runs that are new, or whose revision has been raised.
It changes no other pin. The first ones were written with the release, commit d9bc291, installed.
"""

import csv
import dataclasses
import inspect
import json
import shutil
import tempfile
from pathlib import Path

from click.testing import CliRunner

import dde_cli
from dde_cli.cli import main

HERE = Path(__file__).parent
STUDY = HERE / "study"
PINNED_RUNS = HERE / "runs.json"

_OUTCOME = ("best", "best_generation", "best_evaluation", "generations", "evaluations")


def copy_study(folder):
    return Path(shutil.copytree(STUDY, folder / "study"))


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def raised_revisions(run):
    return {part: revision for part, revision in run.get("revisions", {}).items() if revision > 1}


def observe_runs(study):
    """By cell: its parameters, and the outcome and trace of its first run."""
    return _runs_of(study, "every-part") | _runs_of(study, "later-parts")


def _runs_of(study, name):
    out = study / name
    dde_cli.run(study / f"{name}.yaml", out=out)
    runs = {}
    for cell in json.loads((out / "manifest.json").read_text("utf-8"))["cells"]:
        rows = read_csv(out / "runs" / cell["folder"] / "1.csv")
        runs[f"{cell['instance']}, {cell['variant']}"] = {
            "parameters": cell["parameters"],
            "revisions": cell["revisions"],
            "seed": int(rows[-1]["seed"]),
            "stop_reason": rows[-1]["stop_reason"],
            **{name: _number(rows[-1][name]) for name in _OUTCOME},
            "solution": list(map(_number, rows[-1]["solution"].split())),
            "trace": [
                [_number(row[name]) for name in ("evaluations", "generation", "best", "mean_moves")]
                for row in rows
            ],
        }
    return runs


def _number(text):
    """Ten digits leave room for another platform's cosine."""
    return json.loads(text or "null", parse_float=lambda real: float(f"{float(real):.10g}"))


def observe_interface(study):
    out = study / "fresh"
    run = _json("run", study / "study.yaml", "--out", out, "--json")
    plan = _json("run", study / "study.yaml", "--out", out, "--json", "--dry-run")
    unmet = study / "unmet.yaml"
    rule = "expect: {instance: queens-8, max_mean_gap_percent: -1}\n"
    unmet.write_text((study / "study.yaml").read_text() + rule)
    shortfall = _json("run", unmet, "--out", study / "unmet", "--json", "--no-report")
    manifest = json.loads((out / "manifest.json").read_text("utf-8"))
    schema = _json("schema")
    tables = [*sorted(out.glob("*.csv")), min(out.glob("runs/*/1.csv"))]
    return {
        "commands": dict(_commands(main, "dde")),
        "spec keys": {
            name: list(part["properties"])
            for name, part in {"Spec": schema, **schema["$defs"]}.items()
            if "properties" in part
        },
        "json keys": {
            "run": list(run),
            "run summary": list(run["summary"][0]),
            "run shortfalls": list(shortfall["shortfalls"][0]),
            "dry run": list(plan),
            "dry run cells": list(plan["cells"][0]),
            "solve": list(_json("solve", "queens-8", "--json")),
            "manifest": list(manifest),
            "manifest instances": list(manifest["instances"][0]),
            "manifest cells": list(manifest["cells"][0]),
        },
        "csv columns": {path.name: list(read_csv(path)[0]) for path in tables}
        | {"DataFrame": list(dde_cli.run(study / "study.yaml", out=out))},
        "python": {name: _signature(getattr(dde_cli, name)) for name in dde_cli.__all__},
    }


def _json(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    return json.loads(result.stdout)


def _commands(command, name):
    yield name, [_option(parameter) for parameter in command.params]
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from _commands(subcommand, f"{name} {word}")


def _option(parameter):
    takes = "nothing" if getattr(parameter, "is_flag", False) else f"{parameter.nargs} value"
    return f"{'/'.join(parameter.opts)} takes {takes}{', required' * parameter.required}"


def _signature(value):
    if dataclasses.is_dataclass(value):
        return [field.name for field in dataclasses.fields(value)]
    try:
        parameters = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):  # the version, and exceptions that take what Python's do
        return []
    return [
        f"{'*' * (each.kind == each.KEYWORD_ONLY)}{each.replace(annotation=each.empty)}"
        for each in parameters
    ]


def write_lines(path, records):
    """JSON with a line for each record, so that a diff names what changed."""
    lines = (f"{json.dumps(name)}: {json.dumps(record)}" for name, record in records.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    pins = json.loads(PINNED_RUNS.read_text())
    with tempfile.TemporaryDirectory() as scratch:
        for cell, run in observe_runs(copy_study(Path(scratch))).items():
            if cell not in pins or raised_revisions(run) != raised_revisions(pins[cell]):
                pins[cell] = run
    write_lines(PINNED_RUNS, pins)
