"""Results folders with made-up runs, so that tests know the answers and need no engine."""

from itertools import count

import pytest

from dde_cli.common.outcome import Outcome, TraceRow
from dde_cli.store import folder as writer
from dde_cli.store.manifest import Manifest
from dde_cli.store.results import open_results

POPULATION = 10
LAST_GENERATION = 100

AWKWARD_LABELS = [
    *("../x", "=1+1", "<b>", "[red]", "a|b", "$x^$", "_lead", "São Paulo", "a_b & 50%"),
    *("東京", "大阪", '🙂 \x1b[31m\\end{x}\n#~`*"--'),
]


def _outcome(best, generation, instance):
    """The run finds `best` in `generation`, and stops there if that is its target."""
    sign = -1 if instance["maximize"] else 1
    stops = instance["target"] is not None and sign * best <= sign * instance["target"]
    last = generation if stops else max(generation, LAST_GENERATION)
    trace = [TraceRow(0, 1, best + sign * 50, None)]
    for at in sorted({generation // 2, generation, last}):
        value = best + sign * 5 * (at < generation)
        trace.append(TraceRow(at, POPULATION * (at + 1), value, 1 + 8 / at if at else None))
    return Outcome(
        best=best,
        solution=tuple(range(1, instance["size"] + 1)),
        best_generation=generation,
        best_evaluation=POPULATION * (generation + 1),
        generations=last,
        evaluations=POPULATION * (last + 1),
        seconds=(last + 1) / 100,
        stop_reason="target" if stops else "generations",
        trace=tuple(trace),
    )


def _instance(name, best_known, maximize):
    return {
        "name": name,
        "kind": "knapsack" if maximize else "atsp",
        "size": 4,
        "maximize": maximize,
        "best_known": best_known,
        "target": best_known,
        "fingerprint": "0" * 64,
        "sha256": None,
        "source": {"kind": "catalogue", "reference": name},
    }


@pytest.fixture
def awkward_labels():
    return AWKWARD_LABELS


@pytest.fixture
def make_results(tmp_path):
    """Takes {(instance, variant): [(best, generation) for each run]}."""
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
    ):
        folder = folder or tmp_path / f"results-{next(numbers)}"
        instances = {name: _instance(name, best_known, maximize) for name, _ in cells}
        parameters = {"mutation": "moves-first", "f": {"min": 0.4, "max": 1.0}, "cr": 0.6}
        manifest = Manifest(
            name=name,
            seed=1,
            runs=runs or max(map(len, cells.values())),
            stop={"generations": LAST_GENERATION},
            instances=list(instances.values()),
            variants=[
                {"label": label, "parameters": parameters}
                for label in dict.fromkeys(label for _, label in cells)
            ],
            cells=[
                {"instance": name, "variant": label, "parameters": parameters, "folder": f"c{i}"}
                for i, (name, label) in enumerate(cells)
            ],
            table={"layout": layout},
            published=list(published),
            versions={"dde-cli": "0.1.0"},
            engine="engine-digest",
            cpu="Some CPU",
        )
        writer.write_manifest(folder, manifest, pictures or {})
        for cell, outcomes in zip(manifest.cells, cells.values(), strict=True):
            for run, (best, generation) in enumerate(outcomes, start=1):
                outcome = _outcome(best, generation, instances[cell.instance])
                writer.write_run(folder, cell, run, run, outcome)
        return open_results(folder)

    return make
