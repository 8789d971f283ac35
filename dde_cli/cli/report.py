"""`dde report`"""

from pathlib import Path

import click

from dde_cli.cli import terminal


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path), required=False)
@click.option(
    "--ioh",
    type=click.Path(path_type=Path, file_okay=False),
    metavar="OUT",
    help="Also export the runs to OUT for IOHanalyzer. `--ioh DIR` alone exports DIR to DIR/ioh.",
)
def report(folder: Path | None, ioh: Path | None) -> None:
    """Make the tables, figures and report of a results folder again.

    This runs nothing, and works on an unfinished folder too, even while `dde run` fills it.
    """
    from dde_cli.store import paths

    if folder is None:
        if ioh is None:
            raise click.UsageError("Missing argument 'DIR'.")
        folder, ioh = ioh, ioh / paths.IOH_EXPORT

    from dde_cli.reporting import export_ioh, print_tables, write_report, write_tables
    from dde_cli.store.folder import open_for_report, write_runs_csv

    with open_for_report(folder) as results:
        for path in results.damaged:
            terminal.warn(f"{path} is damaged, and is left out")
        if results.partial:
            finished = f"{len(results.runs):,} of {results.planned:,} runs"
            terminal.warn(f"the results are partial: {finished}. `dde run` does the rest.")
        write_runs_csv(results)
        write_tables(results)
        print_tables(results, terminal.console())
        write_report(results)
        terminal.note(f"Wrote {folder / paths.PAGE}")
        if ioh is not None:
            export_ioh(results, ioh)
            terminal.note(f"Wrote {ioh} for IOHanalyzer")
