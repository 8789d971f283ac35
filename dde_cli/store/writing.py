"""What all writers of results share: one message for a failure, and turns at the tables."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from dde_cli.common import locks
from dde_cli.common.files import write_atomically
from dde_cli.errors import DdeError, DdeWarning, InputError
from dde_cli.store.paths import TABLES_LOCK

RUNS_ARE_SAFE = "The finished runs are safe, and the same command goes on from them."
TURN_SECONDS = 600

_turn_at: ContextVar[Path | None] = ContextVar("turn_at", default=None)


@contextmanager
def writing(place: Path) -> Iterator[None]:
    """Every change to results is in such a block. `place` is for an error that names no file."""
    try:
        yield
    except OSError as error:
        advice = ""
        if isinstance(error, PermissionError):  # which is how Windows refuses an open file
            advice = "If another program has it open, close it there. "
        cause = f"cannot write {error.filename or place}: {error.strerror or error}"
        raise DdeError(f"{cause}. {advice}{RUNS_ARE_SAFE}") from None


def write_file(path: Path, content: str | bytes) -> None:
    with writing(path):
        if not path.parent.is_dir():
            path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)


@contextmanager
def turn_at_tables(folder: Path) -> Iterator[None]:
    """Be the only writer of the manifest and of what is derived. Run files are not held up.

    `dde report` keeps its turn from reading the runs to its last file, so that it never puts
    older tables over newer ones. A turn within a turn is the same turn.
    """
    if _turn_at.get() == folder:
        yield
        return
    holder = "another dde command is writing its tables"

    def announce(busy: locks.Busy) -> None:
        message = f"waiting for {folder}: {holder}. {busy.advice}"
        warnings.warn(message.strip(), DdeWarning, stacklevel=1)

    try:
        with writing(folder / TABLES_LOCK):
            lock = locks.acquire(folder / TABLES_LOCK, TURN_SECONDS, announce)
    except locks.Busy as busy:
        raise InputError(f"busy: {holder}. {RUNS_ARE_SAFE} {busy.advice}".strip(), folder) from None
    with lock:
        token = _turn_at.set(folder)
        try:
            yield
        finally:
            _turn_at.reset(token)


@contextmanager
def changing_tables(folder: Path) -> Iterator[None]:
    with turn_at_tables(folder), writing(folder):
        yield
