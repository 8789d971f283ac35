"""The table that sets our means beside the published ones."""

from dde_cli.report.statistics.agreement import Comparison, agreement
from dde_cli.report.statistics.analysis import Analysis
from dde_cli.report.statistics.significance import SIGNIFICANCE
from dde_cli.report.tables.model import Column, Entry, Table
from dde_cli.report.wording import BLANK, as_published, mean_and_deviation, p_value

_READING = (
    "Ratio: our mean over the published one. Verdict: Welch's test, with p Holm-corrected over "
    f"the table; consistent means no difference shown at p < {SIGNIFICANCE}."
)


def comparison_table(analysis: Analysis) -> list[Table]:
    """Two shapes: the narrower leaves p to comparison.csv."""
    comparisons = analysis.comparisons
    measures = list(dict.fromkeys(each.measure for each in comparisons))
    columns = [
        *(Column(heading, numeric=False) for heading in ("Measure", "Instance", "Variant")),
        *map(Column, ("Ours", "Published", "Ratio", "p")),
        Column("Verdict", numeric=False),
    ]
    rows = list(map(_row, comparisons))
    subject = f"{measures[0]} means" if len(measures) == 1 else "means"
    title = analysis.title(f"Our {subject} beside the published ones")
    notes = [f"{analysis.partial_notice} {_READING}".strip(), *agreement(comparisons)]

    def without(headings: set[str]) -> Table:
        kept = [index for index, column in enumerate(columns) if column.heading not in headings]
        cut_rows = [[row[index] for index in kept] for row in rows]
        return Table(title, [columns[index] for index in kept], cut_rows, notes)

    constant = {"Measure"} if len(measures) == 1 else set()
    return [without(constant), without(constant | {"p"})]


def _row(each: Comparison) -> list[Entry]:
    places = 4 if each.measure == "found" else 2
    return [
        Entry(each.measure),
        Entry(each.instance),
        Entry(each.variant),
        Entry(*mean_and_deviation(each.ours)),
        Entry(*as_published(each.mean, each.deviation)),
        Entry(BLANK if each.ratio is None else f"{each.ratio:.{places}f}"),
        Entry(p_value(each.p_holm)),
        Entry(each.verdict),
    ]
