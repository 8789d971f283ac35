"""`dde solve`"""

import math
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dde_cli.cli import terminal
from dde_cli.errors import DdeError, InputError

if TYPE_CHECKING:
    from dde_cli.api.solver import Solution
    from dde_cli.problems import Problem

_ENDINGS = {
    "target": "reached the target",
    "seconds": "the time ran out",
    "cost_calls": "the cost calls ran out",
    "restarts": "restarts no longer helped",
    "interrupted": "interrupted",
}


def _number(text: str) -> float:
    """Whole numbers stay exact beyond 2⁵³."""
    try:
        return int(text)
    except ValueError:
        if math.isfinite(number := float(text)):
            return number
        raise


@click.command()
@click.argument("instance")
@click.option("--seconds", type=float, metavar="S", help="The time allowed.  [default: 30 at most]")
@click.option(
    "--cost-calls", type=_number, metavar="N", help="The most solutions and neighbours to price."
)
@click.option(
    "--seed", type=int, default=1, show_default=True, metavar="N", help="The random seed."
)
@click.option(
    "--target", type=_number, metavar="COST", help="Stop here.  [default: the best-known value]"
)
@click.option("--capacity", type=_number, metavar="WEIGHT", help="For a knapsack file without one.")
@click.option(
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Write the solution here; a tour in TSPLIB's format.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
def solve(
    instance: str,
    seconds: float | None,
    cost_calls: int | None,
    seed: int,
    target: float | None,
    capacity: float | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Find a good solution, with no settings needed. Ctrl-C gives the best so far.

    INSTANCE is a name such as ftv170, a file, or your own problem as file.py:name.
    """
    from dde_cli.api import solver
    from dde_cli.kernels.jit import compile_notice
    from dde_cli.problems import Tour

    with terminal.stray_prints_to_stderr():
        loaded = solver.as_instance(instance, capacity, terminal.note)
    if output is not None:
        _check_output(output, Path(instance))
    with (
        compile_notice(terminal.note),
        _status_line() as show,
        terminal.stray_prints_to_stderr(),
    ):
        found = solver.solve(
            loaded,
            seconds=seconds,
            cost_calls=cost_calls,
            seed=seed,
            target=target,
            on_progress=show,
        )
    is_tour = isinstance(loaded.problem, Tour)
    if as_json:
        terminal.result_json(_document(found))
    else:
        terminal.result(_describe(found, loaded.problem, is_tour))
    if output is not None and found.feasible:
        _write(output, found, is_tour)
    if found.stop_reason == "interrupted":
        raise KeyboardInterrupt
    if not found.feasible:
        raise DdeError("found no feasible solution")


def _document(found: "Solution") -> dict[str, object]:
    """JSON has no infinities."""
    values = {field.name: getattr(found, field.name) for field in fields(found) if field.repr}
    return {
        name: None if value in (math.inf, -math.inf) else value for name, value in values.items()
    }


def _check_output(output: Path, instance: Path) -> None:
    if not output.parent.is_dir():
        raise InputError("its folder does not exist", output)
    if output.exists() and instance.exists() and output.samefile(instance):
        raise InputError("the solution would overwrite the instance", output)


@contextmanager
def _status_line() -> Iterator[Callable[[float, float], None] | None]:
    if not terminal.is_interactive():
        yield None
        return
    with terminal.console(stderr=True).status("Preparing") as status:
        yield lambda seconds, best: status.update(f"{seconds:.0f} s, best {_shown(best)}")


def _shown(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.12g}"


def _describe(found: "Solution", problem: "Problem", is_tour: bool) -> str:
    best = _shown(found.best) + (", proven optimal" if found.proven_optimal else "")
    rows = {"instance": f"{found.instance} ({problem.kind}, size {problem.size:,})"}
    rows["value" if problem.maximize else "cost"] = best
    if not found.feasible:
        least = f"; the least violation is {_shown(found.violation)}" * (found.violation < math.inf)
        rows["value" if problem.maximize else "cost"] = f"nothing feasible was found{least}"
    if found.best_known is not None:
        gap = "" if found.gap_percent is None else f" (gap {found.gap_percent:.3g}%)"
        rows["best known"] = _shown(found.best_known) + gap
    ending = "no better is possible" if found.proven_optimal else _ENDINGS[found.stop_reason]
    effort = f"{found.evaluations:,} evaluations, {found.cost_calls:,} cost calls"
    rows["time"] = f"{found.seconds:.3f} s, {effort}; {ending}"
    if found.labels is None:
        elements = textwrap.wrap(" ".join(map(_shown, found.solution)), 68, break_on_hyphens=False)
    else:
        elements = found.labels
    rows["tour" if is_tour else "solution"] = f"\n{'':12}".join(elements)
    return "\n".join(f"{name:<12}{text}" for name, text in rows.items())


def _write(output: Path, found: "Solution", is_tour: bool) -> None:
    from dde_cli.common.files import write_atomically
    from dde_cli.instances import write_tour

    if is_tour:
        write_tour(output, found.instance, found.solution, found.best)
    else:
        write_atomically(output, " ".join(map(str, found.solution)) + "\n")
