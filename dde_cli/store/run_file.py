"""A run's file: its trace as CSV, with the outcome and a checksum in the last row.

The checksum covers the file's name within the results folder too, so that a file
copied over another run's counts as damaged.
"""

import hashlib
from pathlib import Path

from dde_cli.common.outcome import Outcome, TraceRow

_TRACE_COLUMNS = ("generation", "evaluations", "best", "mean_moves")
_OUTCOME_COLUMNS = (
    "seed",
    "best_generation",
    "best_evaluation",
    "generations",
    "seconds",
    "stop_reason",
    "solution",
)
_COLUMNS = (*_TRACE_COLUMNS, *_OUTCOME_COLUMNS, "checksum")
_BLANK_OUTCOME = "," * (len(_COLUMNS) - len(_TRACE_COLUMNS))


class DamagedRunFile(Exception):
    """The file is not what was written."""


def encode_run(name: str, seed: int, outcome: Outcome) -> bytes:
    *earlier, last = (
        f"{row.generation},{row.evaluations},{row.best},"
        f"{'' if row.mean_moves is None else row.mean_moves}"
        for row in outcome.trace
    )
    ending = (
        f"{last},{seed},{outcome.best_generation},{outcome.best_evaluation},"
        f"{outcome.generations},{outcome.seconds:.6g},{outcome.stop_reason},"
        f"{' '.join(map(str, outcome.solution))}"
    )
    lines = [",".join(_COLUMNS), *(row + _BLANK_OUTCOME for row in earlier), ending]
    body = "\n".join(lines).encode()
    return b"%b,%b\n" % (body, _checksum(name, body))


def read_rows(folder: Path, name: str) -> list[str]:
    """The rows below the header, without the checksum."""
    # Git and editors may change the line ends, which harms nothing.
    content = (folder / name).read_bytes().replace(b"\r\n", b"\n")
    body, _, checksum = content.rstrip(b"\n").rpartition(b",")
    if checksum != _checksum(name, body):
        raise DamagedRunFile(name)
    return body.decode().split("\n")[1:]


def fields_of(row: str) -> dict[str, str]:
    return dict(zip(_COLUMNS, row.split(","), strict=False))


def trace_row(row: str) -> TraceRow:
    generation, evaluations, best, mean_moves, _ = row.split(",", len(_TRACE_COLUMNS))
    return TraceRow(
        int(generation), int(evaluations), number(best), float(mean_moves) if mean_moves else None
    )


def number(text: str) -> int | float:
    return int(text) if text.lstrip("-").isdigit() else float(text)


def _checksum(name: str, body: bytes) -> bytes:
    return hashlib.sha256(name.encode() + b"\n" + body).hexdigest()[:16].encode()
