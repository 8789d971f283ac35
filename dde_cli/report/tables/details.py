"""The tables that only report.html shows."""

from dde_cli.report.cell import CellRuns
from dde_cli.report.contest import Contest, Ranking
from dde_cli.report.estimates import Sample, wilson_interval
from dde_cli.report.tables.model import Column, Entry, Table
from dde_cli.report.wording import BLANK, counted, effort, number, p_statement, percent

_VARIANT = Column("Variant", numeric=False)
_QUARTILES = ("Q1", "Median", "Q3")


def ranking_table(ranking: Ranking) -> Table:
    best = min(ranking.mean_ranks.values())
    rows = [
        [Entry(label), Entry(f"{rank:.2f}", best=rank == best)]
        for label, rank in ranking.mean_ranks.items()
    ]
    note = (
        f"Rank 1 is the best variant on an instance. Over {counted(len(ranking.instances), 'instance')}, "
        f"Friedman's test gives {p_statement(ranking.p)}."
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


def pairs_table(contest: Contest, variants: list[str]) -> Table:
    """Columns go by number, since a dozen labels don't fit side by side."""
    labels = [label for label in variants if label in contest.cells]

    def entry(first: str, second: str) -> Entry:
        if first == second:
            return Entry(BLANK)
        test = contest.test(first, second)
        wins = test.significant and test.a12 > 0.5
        return Entry(f"{test.a12:.2f}", best=wins, differs=test.significant)

    numbers = [f"({place})" for place in range(1, len(labels) + 1)]
    rows = [
        [Entry(f"{place} {first}"), *(entry(first, second) for second in labels)]
        for place, first in zip(numbers, labels, strict=True)
    ]
    note = (
        "A12: the chance that a run of the row's variant beats a run of the column's. "
        "† marks a significant difference."
    )
    return Table(
        f"Pairs on {contest.instance.name}", [_VARIANT, *map(Column, numbers)], rows, [note]
    )
