"""Where the package keeps things, and how it writes them."""

import os
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from platformdirs import user_cache_path

PACKAGE = Path(__file__).parents[1]
DRAFTS = ".*.part"

_WRITABLE_BY_OTHERS = stat.S_IWGRP | stat.S_IWOTH


def bundled(folder: str) -> Path:
    """`configs` or `instances`: inside an installed package, or beside it in a checkout."""
    installed = PACKAGE / "bundled" / folder
    return installed if installed.is_dir() else PACKAGE.parent / folder


def user_cache(folder: str) -> Path:
    return user_cache_path("dde", appauthor=False) / folder


def temporary_cache(folder: str, *, create: bool) -> Iterator[Path]:
    """The stand-in for a user cache that cannot be written, if nobody else can put code in it."""
    with suppress(OSError):
        shared = Path(tempfile.gettempdir()).resolve()
        # Windows gives each user a temporary folder of their own.
        root = shared / ("dde" if sys.platform == "win32" else f"dde-{os.getuid()}")
        if create:
            root.mkdir(mode=0o700, exist_ok=True)
        if _is_private(root):
            yield root / folder


def _is_private(folder: Path) -> bool:
    if sys.platform == "win32":
        return True
    status = folder.lstat()
    closed = stat.S_ISDIR(status.st_mode) and not status.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
    # Without the sticky bit, whoever can write to a folder can swap what is in it.
    modes_above = (parent.stat().st_mode for parent in folder.parents)
    swappable = any(mode & _WRITABLE_BY_OTHERS and not mode & stat.S_ISVTX for mode in modes_above)
    return closed and status.st_uid == os.getuid() and not swappable


def is_writable(folder: Path) -> bool:
    """Whether the folder can be written to, or else made."""
    nearest = next(filter(os.path.exists, (folder, *folder.parents)), folder)
    return os.path.isdir(nearest) and os.access(nearest, os.W_OK)  # noqa: PTH112 - never raises


def user_path(reference: str, folder: Path) -> Path:
    """A path as a user wrote it: from the home folder, or else relative to `folder`."""
    return Path(reference).expanduser() if reference.startswith("~/") else folder / reference


def write_atomically(path: Path, content: str | bytes) -> None:
    """Readers see the old file or the whole new one, however the writer ends."""
    draft = path.with_name(f".{path.name}.{uuid4().hex[:12]}.part")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    except BaseException as error:
        with suppress(OSError):
            draft.unlink()
        if isinstance(error, OSError):
            error.filename = str(path)  # it would be the draft's name, or on a full disk none
        raise
