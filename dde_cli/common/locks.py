"""Locks between processes, also on file systems whose `flock` fails, as Lustre's and NFS's may.

Each contender leaves an empty claim file that names it, and withdraws if it then sees another
live claim. No two claims have one name, so removing a dead one cannot harm a live one. Where the
system's lock works it is taken as well, since it tells of a holder's death across machines.
"""

import errno
import os
import random
import re
import socket
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from uuid import uuid4

from filelock import FileLock, Timeout

_CLAIM = re.compile(
    r"\.(?P<kind>system|plain)-\w+-(?P<pid>\d{1,9})-(?P<namespace>\d+)@(?P<host>.*)"
)
_LONGEST_PAUSE_SECONDS = 0.1


class Busy(Exception):
    """`advice` is empty if the holder is sure to be alive, and else says how to get past it."""

    def __init__(self, advice: str = "") -> None:
        super().__init__(advice)
        self.advice = advice


def acquire(
    path: Path, seconds: float, on_wait: Callable[[Busy], object] = lambda busy: None
) -> ExitStack:
    """Closing the result releases the lock. Raises `Busy` if it is still held after `seconds`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    deadline = time.monotonic() + seconds
    waited = False
    while True:
        try:
            return _attempt(path)
        except Busy as busy:
            if time.monotonic() >= deadline:
                raise
            if not waited:
                on_wait(busy)
            waited = True
        # At random, so that two who withdrew for each other do not meet again.
        time.sleep(random.uniform(0, _LONGEST_PAUSE_SECONDS))


def _attempt(path: Path) -> ExitStack:
    with ExitStack() as held:
        if has_system_lock := _system_lock_works(path):
            try:
                held.enter_context(FileLock(path).acquire(blocking=False))
            except Timeout:
                raise Busy from None
        kind = "system" if has_system_lock else "plain"
        holder = f"{os.getpid()}-{_pid_namespace()}@{_host()}"
        claim = path.with_name(f"{path.name}.{kind}-{uuid4().hex[:8]}-{holder}")
        held.callback(_remove, claim)
        claim.touch()
        for other in path.parent.glob(f"{path.name}.*"):
            if other != claim and (match := _CLAIM.fullmatch(other.name, len(path.name))):
                if not _has_ended(match, has_system_lock):
                    who = f"process {match['pid']} on {match['host']}"
                    raise Busy(f"If {who} has ended, delete {other}")
                _remove(other)
        return held.pop_all()


def _system_lock_works(path: Path) -> bool:
    """filelock takes a failing `flock` for a held lock, an error or a cue to change, by version."""
    if sys.platform == "win32":
        return True
    import fcntl

    with path.open("ab") as probe:
        try:
            fcntl.flock(probe.fileno(), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return error.errno in (errno.EAGAIN, errno.EACCES)  # it is held
    return True


def _has_ended(claim: re.Match[str], has_system_lock: bool) -> bool:
    if has_system_lock and claim["kind"] == "system":
        return True
    if sys.platform == "win32" or (claim["host"], claim["namespace"]) != (
        _host(),
        _pid_namespace(),
    ):
        return False
    try:
        os.kill(int(claim["pid"]), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _host() -> str:
    return re.sub(r"[^\w.-]", "-", socket.gethostname())


def _pid_namespace() -> str:
    """Containers may share a host's name without seeing each other's processes."""
    try:
        return str(Path("/proc/self/ns/pid").stat().st_ino)
    except OSError:
        return "0"


def _remove(claim: Path) -> None:
    with suppress(OSError):
        claim.unlink()
