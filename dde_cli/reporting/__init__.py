"""From stored results to statistics, tables, figures and report.html. Nothing here searches."""

from dde_cli.reporting.ioh import export_ioh
from dde_cli.reporting.outputs import print_tables, summary_records, write_report, write_tables

__all__ = ["export_ioh", "print_tables", "summary_records", "write_report", "write_tables"]
