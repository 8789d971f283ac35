"""Where the package keeps things, and how it writes them."""

import os
import threading
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).parents[1]


def bundled(folder: str) -> Path:
    """`configs` or `instances`: inside an installed package, or beside it in a checkout."""
    installed = PACKAGE / "bundled" / folder
    return installed if installed.is_dir() else PACKAGE.parent / folder


def user_cache(folder: str) -> Path:
    return user_cache_path("dde", appauthor=False) / folder


def user_path(reference: str, folder: Path) -> Path:
    """A path as a user wrote it: from the home folder, or else relative to `folder`."""
    return Path(reference).expanduser() if reference.startswith("~/") else folder / reference


def write_atomically(path: Path, content: str | bytes) -> None:
    """Readers see the old file or the whole new one, however the writer ends."""
    draft = path.with_name(f".{path.name}.{os.getpid()}-{threading.get_ident()}.part")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
