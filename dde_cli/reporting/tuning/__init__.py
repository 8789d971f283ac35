"""From the record of a tuning to candidates.csv and tuning.html."""

from pathlib import Path

from dde_cli.common.csv_text import csv_text
from dde_cli.reporting.outputs import keep_font_cache
from dde_cli.reporting.tuning.tables import candidate_rows
from dde_cli.store.tuning import TuningRecord, write_tuning_report

__all__ = ["candidate_rows", "publish_tuning"]


def publish_tuning(folder: Path, record: TuningRecord) -> None:
    keep_font_cache()
    from dde_cli.reporting.tuning.page import render_page  # which imports matplotlib

    write_tuning_report(folder, csv_text(candidate_rows(record)), render_page(record))
