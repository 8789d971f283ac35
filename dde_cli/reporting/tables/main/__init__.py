"""The main table, in the layout that the spec chose."""

from dde_cli.reporting.statistics.analysis import Analysis
from dde_cli.reporting.tables.main.gap_layout import gap_table
from dde_cli.reporting.tables.main.paper_layouts import paper_table
from dde_cli.reporting.tables.model import Table


def main_table(analysis: Analysis) -> list[Table]:
    layout = analysis.results.manifest.table.layout
    return gap_table(analysis) if layout == "gap" else paper_table(analysis)
