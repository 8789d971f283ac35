"""The main table, in either of the paper's layouts."""

from collections.abc import Callable
from functools import partial

from dde_cli.common.plurals import counted
from dde_cli.report.statistics.analysis import Analysis
from dde_cli.report.statistics.cell_runs import CellRuns
from dde_cli.report.statistics.significance import SIGNIFICANCE
from dde_cli.report.tables.model import AHEAD, DIFFERS, Column, Entry, Table
from dde_cli.report.wording import BLANK, listed, mean_and_deviation, number
from dde_cli.store.manifest import InstanceRecord

Measures = dict[str, Callable[[CellRuns], Entry]]

_MOST_VARIANTS_SIDE_BY_SIDE = 8


def main_table(analysis: Analysis) -> list[Table]:
    """Two shapes: variants side by side as in the paper, and a row for each where that is wide."""
    manifest = analysis.results.manifest
    measures = _measures(analysis)
    subject = "Best value and generation" if "Found" in measures else "Generations to the target"
    title, notes = analysis.title(subject), _notes(analysis, measures)
    shows_known = "Found" in measures and any(i.best_known is not None for i in manifest.instances)
    keys = [Column("Instance", numeric=False), *[Column("Known")] * shows_known]

    def key_entries(instance: InstanceRecord) -> list[Entry]:
        return [Entry(instance.name), *[Entry(number(instance.best_known, 10))] * shows_known]

    entries = {
        (cell.instance.name, cell.variant): [measure(cell) for measure in measures.values()]
        for cell in analysis.cells
    }
    tall = Table(
        title,
        [*keys, Column("Variant", numeric=False), *map(Column, measures)],
        [
            [*key_entries(c.instance), Entry(c.variant), *entries[c.instance.name, c.variant]]
            for c in analysis.cells
        ],
        notes,
    )
    if len(analysis.variants) > _MOST_VARIANTS_SIDE_BY_SIDE:
        return [tall]
    absent = [Entry("")] * len(measures)
    columns = [
        Column(heading, label) if len(measures) > 1 else Column(label)
        for label in analysis.variants
        for heading in measures
    ]
    wide = Table(
        title,
        [*keys, *columns],
        [
            key_entries(instance)
            + [e for v in analysis.variants for e in entries.get((instance.name, v), absent)]
            for instance in manifest.instances
        ],
        notes,
    )
    return [wide, tall]


def _measures(analysis: Analysis) -> Measures:
    def entry(cell: CellRuns, of_found: bool) -> Entry:
        if not cell.runs:
            return Entry(BLANK)
        instance_runs = analysis.by_instance[cell.instance.name]
        # The mark goes on the measure that puts the variant behind.
        behind_in_value = "Found" in measures and not instance_runs.has_best_value(cell.variant)
        mark = ""
        if instance_runs.is_ahead_of_best(cell.variant):
            mark = "" if of_found else AHEAD
        elif instance_runs.differs_from_best(cell.variant) and of_found == behind_in_value:
            mark = DIFFERS
        return Entry(
            *mean_and_deviation(cell.found if of_found else cell.generation),
            best=instance_runs.is_best(cell.variant),
            mark=mark,
        )

    measures: Measures = {}
    if analysis.results.manifest.table.layout == "generations":
        measures["Generations"] = partial(entry, of_found=False)
    else:
        measures["Found"] = partial(entry, of_found=True)
        measures["Generation"] = partial(entry, of_found=False)
    if any(cell.misses for cell in analysis.cells):
        measures["Missed"] = lambda cell: Entry(number(cell.misses) if cell.runs else BLANK)
    if analysis.results.partial:
        measures["Runs"] = lambda cell: Entry(str(len(cell.runs)))
    return measures


def _notes(analysis: Analysis, measures: Measures) -> list[str]:
    manifest = analysis.results.manifest
    if analysis.results.partial:
        reading = [analysis.partial_notice, "Mean ± sample deviation of the finished runs."]
    elif manifest.runs == 1:
        reading = ["One run a cell, so no deviations."]
    else:
        reading = [f"Mean ± sample deviation of {counted(manifest.runs, 'run')}."]

    if "Found" in measures:
        if any(instance.best_known is not None for instance in manifest.instances):
            reading.append("Known: the best-known value.")
        reading.append("Found: a run's best value. Generation: when it found that value.")
        if maximised := [instance.name for instance in manifest.instances if instance.maximize]:
            reading.append(f"Higher values are better on {listed(maximised)}.")
    else:
        reading.append("Entries are the generations until the target.")
    reading += _on_misses(analysis, measures)

    notes = [" ".join(reading)]
    if any(len(instance_runs.cells) > 1 for instance_runs in analysis.by_instance.values()):
        notes.append(
            "Bold: best mean value on the instance, then fewest evaluations. "
            f"{DIFFERS}: behind bold (paired rank test, Holm-corrected, p < {SIGNIFICANCE})."
        )
    if any(
        c.is_ahead_of_best(variant) for c in analysis.by_instance.values() for variant in c.cells
    ):
        notes[-1] += f" {AHEAD}: ahead of bold by that test, despite its mean."
    return notes


def _on_misses(analysis: Analysis, measures: Measures) -> list[str]:
    by_instance = analysis.by_instance
    aimless = [
        name for name, instance_runs in by_instance.items() if instance_runs.instance.goal is None
    ]
    sentences = []
    if "Missed" in measures:
        how = "in the means" if "Found" in measures else "with all the generations that they ran"
        sentences.append(f"Missed: runs that did not reach the target; they count {how}.")
    elif len(aimless) < len(by_instance):
        sentences.append(
            f"Every run{' that had a target reached it' if aimless else ' reached its target'}."
        )
    if aimless:
        whole_run = "" if "Found" in measures else ", so all generations count"
        sentences.append(f"No target for {listed(aimless)}{whole_run}.")
    return sentences
