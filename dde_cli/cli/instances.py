"""`dde instances`: the catalogue, and fetching its files ahead of time."""

import click

from dde_cli.cli import terminal
from dde_cli.common.names import canonical, match_name
from dde_cli.errors import DdeError


@click.group()
def instances() -> None:
    """List or fetch the benchmark instances."""


@instances.command("list")
@click.option("--problem", metavar="KIND", help="Only atsp, tsp, qap or flow-shop.")
def list_instances(problem: str | None) -> None:
    """Show each instance's size and best-known value."""
    from dde_cli.instances.cache import cache_folder, is_cached
    from dde_cli.instances.catalogue import FileEntry, catalogue
    from dde_cli.instances.generated import FAMILIES

    entries = list(catalogue().values())
    if problem is not None:
        problem = match_name(problem, [entry.problem for entry in entries], "problem")
        entries = [entry for entry in entries if entry.problem == problem]
    line = "{:<10} {:<9} {:>5} {:>11} {:>8}  {:<19}  {}".format
    terminal.result(line("name", "problem", "size", "best_known", "machines", "source", "file"))
    for entry in entries:
        state, machines = "generated", getattr(entry, "machines", "-")
        if isinstance(entry, FileEntry):
            state = "cached" if is_cached(entry) else "not fetched"
        sizes = entry.size, entry.best_known, machines
        terminal.result(line(entry.name, entry.problem, *sizes, entry.source, state))
    families = ", ".join(f"{family}-N" for family in FAMILIES)
    terminal.note(f"Generated in any size: {families}\nFiles are kept in {cache_folder()}")


@instances.command()
@click.argument("names", nargs=-1)
@click.option(
    "--source",
    metavar="DIR|URL",
    help="Take the files (plain or .gz), or the wheel that holds them, from here instead of pip.",
)
def fetch(names: tuple[str, ...], source: str | None) -> None:
    """Fetch the named instances, or all that the source has.

    Other commands fetch what they need by themselves: this is for working offline.
    """
    from dde_cli.instances import cache
    from dde_cli.instances.catalogue import file_entries
    from dde_cli.instances.loading import check_name

    for name in names:
        check_name(name)
    wanted = set(map(canonical, names))
    entries = [entry for entry in file_entries() if not names or canonical(entry.name) in wanted]
    if not entries:
        terminal.result("Nothing to fetch: these instances are generated.")
        return
    already = sum(map(cache.is_cached, entries))
    absent = cache.fetch(entries, source, terminal.note)
    ready = len(entries) - len(absent)
    if absent and (names or not ready):
        raise DdeError(f"{source} lacks {len(absent)} of the files\n{cache.advice(absent)}")
    terminal.result(
        f"{ready} of {len(entries)} instances are in {cache.cache_folder()} ({ready - already} new)"
    )
