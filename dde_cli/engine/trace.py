"""A run's convergence trace, thinned as it grows so that its size is bounded."""

import math
from collections.abc import Callable
from typing import Any

from dde_cli.common.outcome import TraceRow
from dde_cli.kernels.arrays import Array
from dde_cli.kernels.jit import inlined

# Rows are at least one part in this many of the evaluations apart.
_RESOLUTION = 32
MOST_ROWS = math.ceil(math.log(2**63, 1 + 1 / _RESOLUTION))


@inlined
def trace(progress: Any, rows: Array) -> None:
    if progress.evaluations < progress.next_trace:
        return
    row = rows[progress.trace_rows]
    row.generation, row.evaluations = progress.generation, progress.evaluations
    row.best = progress.best
    row.moves = progress.moves / progress.lists if progress.lists else math.nan
    progress.trace_rows += 1
    progress.next_trace = progress.evaluations + progress.evaluations // _RESOLUTION + 1
    progress.moves = progress.lists = 0


def read_trace(
    progress: dict[str, Any], rows: Array, shown: Callable[[float], float]
) -> tuple[TraceRow, ...]:
    """The recorded rows, with the evaluation that found the best and the last one among them."""
    best, lists = progress["best"], progress["lists"]
    found = (progress["best_generation"], progress["best_evaluation"], best, math.nan)
    moves = progress["moves"] / lists if lists else math.nan
    last = (progress["generation"], progress["evaluations"], best, moves)
    by_evaluation = {row[1]: row for row in (found, last, *rows[: progress["trace_rows"]].tolist())}
    return tuple(
        TraceRow(generation, at, shown(cost), mean if mean == mean else None)
        for generation, at, cost, mean in sorted(by_evaluation.values())
    )
