"""`dde verify`"""

from pathlib import Path

import click

from dde_cli.cli import terminal
from dde_cli.cli.program import FAILED
from dde_cli.common.plurals import counted


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option(
    "--sample",
    type=click.IntRange(min=0),
    default=10,
    show_default=True,
    metavar="N",
    help="How many runs to replay.",
)
@click.option(
    "--run-code",
    is_flag=True,
    help="Check your own problems and functions too, by running their files.",
)
@click.option("--quiet", "-q", is_flag=True, help="Show no progress; only results and trouble.")
def verify(folder: Path, sample: int, run_code: bool, quiet: bool) -> None:
    """Recompute every stored cost, and replay a sample of runs.

    Also checks the checksums of instances and run files, and runs.csv against the run files.
    """
    from dde_cli.cli.progress_display import choose_progress
    from dde_cli.experiment.verifying.verify import verify_results

    verification = verify_results(folder, sample, run_code, choose_progress(quiet))
    results = verification.results
    if results.partial:
        terminal.warn(f"the results are partial: {len(results.runs):,} of {results.planned:,} runs")
    for name in verification.skipped:
        terminal.warn(f"skipped {name!r}: checking it runs its Python file, which takes --run-code")
    for difference in verification.differences:
        terminal.result(difference)
    terminal.result(
        f"{counted(verification.recomputed, 'cost')} recomputed, "
        f"{counted(verification.replayed, 'run')} replayed: "
        f"{counted(len(verification.differences), 'difference')}."
    )
    if verification.differences:
        raise SystemExit(FAILED)
