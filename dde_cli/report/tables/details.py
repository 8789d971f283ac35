"""The tables that only report.html shows."""

from typing import Any

from dde_cli.experiment.manifest import Manifest
from dde_cli.report.cell import CellRuns
from dde_cli.report.contest import Contest, Ranking
from dde_cli.report.estimates import Sample, wilson_interval
from dde_cli.report.tables.model import DIFFERS, Column, Entry, Table
from dde_cli.report.wording import BLANK, effort, number, p_statement, percent

_VARIANT = Column("Variant", numeric=False)
_QUARTILES = ("Q1", "Median", "Q3")


def ranking_table(ranking: Ranking) -> Table:
    best = min(ranking.mean_ranks.values())
    rows = [
        [Entry(label), Entry(f"{rank:.2f}", best=rank == best)]
        for label, rank in ranking.mean_ranks.items()
    ]
    note = (
        f"Rank 1 is the best variant on an instance. Over {len(ranking.instances)} instances, "
        f"the {ranking.test_name} gives {p_statement(ranking.p)}."
    )
    return Table("Friedman ranks", [_VARIANT, Column("Mean rank")], rows, [note])


def measures_table(contest: Contest) -> Table:
    columns = [
        _VARIANT,
        *(Column(heading, "Best value") for heading in _QUARTILES),
        *(Column(heading, "Evaluations to find it") for heading in _QUARTILES),
    ]
    if contest.instance.goal is not None:
        columns += [Column(heading, "Hits") for heading in ("Runs", "Rate", "95% interval")]
        columns += [Column(unit, "Expected running time") for unit in ("Evaluations", "Seconds")]
    rows = [
        [Entry(label, best=contest.is_best(label)), *map(Entry, _measures(cell))]
        for label, cell in contest.cells.items()
    ]
    return Table(f"Statistics on {contest.instance.name}", columns, rows, [])


def _measures(cell: CellRuns) -> list[str]:
    texts = [*_quartiles(cell.found), *map(effort, cell.best_evaluation.quartiles)]
    if cell.hits is None:
        return texts
    runs = len(cell.runs)
    interval = "–".join(map(percent, wilson_interval(cell.hits, runs)))
    texts += [f"{cell.hits} of {runs}", percent(cell.hits / runs), interval]
    if cell.hits == 0:
        return [*texts, "no hit", "no hit"]
    return [*texts, effort(cell.ert_evaluations), number(cell.ert_seconds, 3)]


def _quartiles(sample: Sample) -> list[str]:
    return [number(quartile) for quartile in sample.quartiles]


def pairs_table(contest: Contest) -> Table:
    """Columns go by number, since a dozen labels don't fit side by side."""

    def entry(first: str, second: str) -> Entry:
        if first == second:
            return Entry(BLANK)
        test = contest.test(first, second)
        wins = test.significant and test.a12 > 0.5
        return Entry(f"{test.a12:.2f}", best=wins, mark=DIFFERS if test.significant else "")

    numbers = {label: f"({place})" for place, label in enumerate(contest.cells, start=1)}
    columns = [_VARIANT, *(Column(numbers[label]) for label in contest.opponents)]
    rows = [
        [Entry(f"{place} {first}"), *(entry(first, second) for second in contest.opponents)]
        for first, place in numbers.items()
    ]
    note = (
        "A12: the chance that a run of the row's variant beats a run of the column's. "
        f"{DIFFERS} marks a significant difference; pairwise.csv has the p-values."
    )
    if len(contest.opponents) < len(contest.cells):
        note += " With so many variants, each is tested only against the best."
    return Table(f"Pairs on {contest.instance.name}", columns, rows, [note])


def variants_table(manifest: Manifest) -> Table:
    rows = [[Entry(each.label), Entry(settings(each.parameters))] for each in manifest.variants]
    note = "summary.csv has the parameters as they were fitted to each instance."
    return Table("Variants", [_VARIANT, Column("Parameters", numeric=False)], rows, [note])


def instances_table(manifest: Manifest) -> Table:
    columns = [
        *(Column(heading, numeric=False) for heading in ("Instance", "Problem")),
        *map(Column, ("Size", "Best known", "Target", "File's SHA-256")),
    ]
    rows = [
        [
            Entry(each.name),
            Entry(each.kind + " (maximised)" * each.maximize),
            *(Entry(number(value, 10)) for value in (each.size, each.best_known, each.target)),
            Entry(f"{each.sha256[:16]}…" if each.sha256 else BLANK),
        ]
        for each in manifest.instances
    ]
    return Table("Instances", columns, rows, [])


def settings(values: dict[str, Any]) -> str:
    """As a spec would write them on one line."""
    return ", ".join(
        f"{key}: {{{settings(value)}}}" if isinstance(value, dict) else f"{key}: {value}"
        for key, value in values.items()
    )
