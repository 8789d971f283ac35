"""Results folders with made-up runs, so that tests know the answers and need no engine."""

import math
from dataclasses import replace
from itertools import count

import pytest

from dde_cli.common.outcome import Outcome, TraceRow
from dde_cli.store import folder as writer
from dde_cli.store.manifest import Manifest
from dde_cli.store.results import open_results

OUTSIDE = {"source": {"kind": "python", "reference": "/rivals.py:search"}, "fingerprint": "0"}
POPULATION = 10
LAST_GENERATION = 100
CALLS_A_DESCENT = 100
SECONDS_AN_EVALUATION = 0.001

DE = {"mutation": "moves-first", "f": {"min": 0.4, "max": 1.0}, "cr": 0.6}

# What each kind of run lacks: in its outcome, and in the rows of its trace.
_GENERATIONS = ("generations", "best_generation"), ("generation", "mean_moves")
_LACKS = {
    "format 1": (("cost_calls", "best_cost_calls", "best_seconds"), ("cost_calls", "seconds")),
    "rival": _GENERATIONS,
    "solver": (
        (*_GENERATIONS[0], "evaluations", "best_evaluation", "cost_calls", "best_cost_calls"),
        (*_GENERATIONS[1], "evaluations", "cost_calls"),
    ),
}
_PARAMETERS = {
    "rival": {"algorithm": "annealing"},
    "solver": {"algorithm": "rivals.py:search"},
    "imported": {"results": "theirs.csv"},
    "imported with times": {"results": "theirs.csv"},
}

AWKWARD_LABELS = [
    *("../x", "=1+1", "<b>", "[red]", "a|b", "$x^$", "_lead", "São Paulo", "a_b & 50%"),
    *("東京", "大阪", '🙂 \x1b[31m\\end{x}\n#~`*"--'),
]


def _outcome(instance, parameters, best, generation, violation=None):
    """The run finds `best` in `generation`, and stops there if that is its target."""
    sign = -1 if instance["maximize"] else 1
    best = best if violation is None else sign * math.inf
    stops = instance["target"] is not None and sign * best <= sign * instance["target"]
    last = generation if stops else max(generation, LAST_GENERATION)
    calls = 1 if parameters.get("local_search", "none") == "none" else CALLS_A_DESCENT

    def row(at, evaluations, value, moves):
        spent = 1 + calls * (evaluations - 1), SECONDS_AN_EVALUATION * evaluations
        return TraceRow(at, evaluations, value, moves, *spent)

    rows = {
        at: row(
            at,
            parameters.get("population", POPULATION) * (at + 1),
            best + sign * 5 * (at < generation),
            1 + 8 / at if at else None,
        )
        for at in sorted({generation // 2, generation, last})
    }
    return Outcome(
        best=best,
        solution=tuple(range(1, instance["size"] + 1)),
        best_generation=generation,
        best_evaluation=rows[generation].evaluations,
        best_cost_calls=rows[generation].cost_calls,
        best_seconds=rows[generation].seconds,
        generations=last,
        evaluations=rows[last].evaluations,
        cost_calls=rows[last].cost_calls,
        seconds=rows[last].seconds,
        stop_reason="target" if stops else "generations",
        trace=(row(0, 1, best + sign * 50, None), *rows.values()),
        violation=violation,
    )


def _as_kind(outcome, kind):
    if kind.startswith("imported"):
        seconds = None if kind == "imported" else outcome.seconds
        return Outcome(outcome.best, (), None, None, None, None, seconds, "imported", ())
    fields, columns = _LACKS.get(kind, ((), ()))
    trace = tuple(row._replace(**dict.fromkeys(columns)) for row in outcome.trace)
    return replace(outcome, trace=trace, **dict.fromkeys(fields))


def _instance(name, best_known, maximize, group):
    best_known = best_known[name] if isinstance(best_known, dict) else best_known
    return {
        "name": name,
        "kind": "knapsack" if maximize else "atsp",
        "size": 4,
        "maximize": maximize,
        "best_known": best_known,
        "target": best_known,
        "group": group,
        "fingerprint": name.encode().hex(),
        "sha256": None,
        "source": {"kind": "catalogue", "reference": name},
    }


@pytest.fixture
def awkward_labels():
    return AWKWARD_LABELS


@pytest.fixture
def make_results(tmp_path):
    """Takes {(instance, variant): [(best, generation[, violation]) for each run]}.

    `kinds` and `parameters` go by variant, and `groups` by instance.
    """
    numbers = count(1)

    def make(
        cells,
        *,
        best_known=100,
        maximize=False,
        layout="found-and-generation",
        runs=None,
        published=(),
        pictures=None,
        name="trial",
        folder=None,
        kinds=(),
        parameters=(),
        groups=(),
        stop=(),
        **table,
    ):
        folder = folder or tmp_path / f"results-{next(numbers)}"
        instances = {
            name: _instance(name, best_known, maximize, dict(groups).get(name)) for name, _ in cells
        }
        kinds = {label: dict(kinds).get(label, "de") for _, label in cells}
        parameters = {
            label: _PARAMETERS.get(kind, DE) | dict(parameters).get(label, {})
            for label, kind in kinds.items()
        }
        imported = {label for label in kinds if "results" in parameters[label]}
        own_counts = [len(each) for (_, label), each in cells.items() if label not in imported]
        manifest = Manifest(
            name=name,
            seed=1,
            runs=runs or max(own_counts, default=1),
            stop={"generations": LAST_GENERATION, **dict(stop)},
            instances=list(instances.values()),
            variants=[{"label": label, "parameters": each} for label, each in parameters.items()],
            cells=[
                {
                    "instance": name,
                    "variant": label,
                    "parameters": parameters[label],
                    "folder": f"c{i}",
                    "code": {"algorithm": OUTSIDE}
                    if ".py" in parameters[label].get("algorithm", "")
                    else {},
                    "imported_runs": range(1, len(each) + 1) if label in imported else None,
                }
                for i, ((name, label), each) in enumerate(cells.items())
            ],
            table={"layout": layout, **table},
            published=list(published),
            versions={"dde-cli": "0.1.0"},
            engine="engine-digest",
            cpu="Some CPU",
        )
        writer.write_manifest(folder, manifest, pictures or {})
        for cell, outcomes in zip(manifest.cells, cells.values(), strict=True):
            for run, given in enumerate(outcomes, start=1):
                outcome = _outcome(instances[cell.instance], cell.parameters, *given)
                seed = None if cell.variant in imported else run
                writer.write_run(folder, cell, run, seed, _as_kind(outcome, kinds[cell.variant]))
        return open_results(folder)

    return make
