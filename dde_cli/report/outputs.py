"""Which files a results folder gets, and what is printed."""

from rich.console import Console

from dde_cli.experiment.results import Results
from dde_cli.files import write_atomically
from dde_cli.report import records, stamp
from dde_cli.report.analysis import Analysis
from dde_cli.report.tables import comparison_table, main_table, print_table, to_latex, to_markdown

_COMPARISON_FILES = ("comparison.csv", "comparison.md", "comparison.tex")


def summary_records(results: Results) -> list[records.Record]:
    """The rows of summary.csv, with None for a blank."""
    return records.summary(Analysis.of(results))


def write_tables(results: Results) -> None:
    """summary.csv, table.md and table.tex, and comparison.* if there are published figures."""
    analysis = Analysis.of(results)
    table = main_table(analysis)
    files = {
        "summary.csv": records.as_csv(records.summary(analysis)),
        "table.md": to_markdown(table),
        "table.tex": to_latex(table),
    }
    if analysis.comparisons:
        table = comparison_table(analysis)
        texts = (records.as_csv(records.comparison(analysis)), to_markdown(table), to_latex(table))
        files |= zip(_COMPARISON_FILES, texts, strict=True)
    for name, text in files.items():
        write_atomically(results.folder / name, text)
    for name in set(_COMPARISON_FILES) - set(files):
        (results.folder / name).unlink(missing_ok=True)
    stamp.discard_if_stale(results)


def print_tables(results: Results, console: Console) -> None:
    analysis = Analysis.of(results)
    print_table(main_table(analysis), console)
    if analysis.comparisons:
        console.print()
        print_table(comparison_table(analysis), console)


def write_report(results: Results, *, reuse: bool = False) -> None:
    """report.html, figures/ and pairwise.csv.

    With `reuse`, as at the end of `dde run`, nothing is drawn if they are there and up to date.
    """
    if reuse and stamp.is_current(results):
        return
    # matplotlib takes longer to import than the tables take to write.
    from dde_cli.report.figures import draw_figures
    from dde_cli.report.page import render_page

    analysis = Analysis.of(results)
    figures = draw_figures(analysis)
    files: dict[str, str | bytes] = {
        f"{stamp.FIGURES}/{figure.name}.{suffix}": content
        for figure in figures
        for suffix, content in figure.files.items()
    }
    if pairs := records.pairwise(analysis):
        files[stamp.PAIRS] = records.as_csv(pairs)
    files[stamp.PAGE] = render_page(analysis, figures)
    stamp.replace_report(results, files)
