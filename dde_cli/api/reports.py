"""A results folder as DataFrames and figures."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from pandas import DataFrame, MultiIndex

from dde_cli.reporting import records
from dde_cli.reporting.findings import overall_findings
from dde_cli.reporting.statistics.analysis import Analysis
from dde_cli.reporting.tables import main_table
from dde_cli.store import open_results

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Report:
    """Each part is worked out on first use. A notebook shows the findings, table and figures."""

    def __init__(self, folder: str | Path) -> None:
        self._analysis = Analysis(open_results(folder))

    @cached_property
    def findings(self) -> list[str]:
        return overall_findings(self._analysis)

    @cached_property
    def tables(self) -> dict[str, DataFrame]:
        """`table` is the main table, as text. The others are the CSV files of their names."""
        analysis, table = self._analysis, main_table(self._analysis)[0]
        headings = [(column.group, column.heading) for column in table.columns]
        columns = MultiIndex.from_tuples(headings) if table.grouped else [h for _, h in headings]
        return {
            "table": DataFrame([list(map(str, row)) for row in table.rows], columns=columns),
            "runs": analysis.results.frame(),
            "summary": DataFrame(records.summary(analysis)),
            "pairwise": DataFrame(records.pairwise(analysis)),
            "comparison": DataFrame(records.comparison(analysis)),
        }

    @cached_property
    def figures(self) -> dict[str, "Figure"]:
        from dde_cli.reporting.figures import build_figures, house_style

        with house_style():
            return {page.name: page.figure for page in build_figures(self._analysis)}

    def _repr_html_(self) -> str:
        from dde_cli.reporting.figures import draw_figures
        from dde_cli.reporting.page import render_page

        return render_page(self._analysis, draw_figures(self._analysis), "notebook.html")

    def __repr__(self) -> str:
        return "\n".join([self._analysis.title("Report"), *self.findings])


def report(folder: str | Path) -> Report:
    """Read a results folder. This writes nothing, and runs no code."""
    return Report(folder)
