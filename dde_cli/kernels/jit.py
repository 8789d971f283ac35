"""How kernels are compiled and cached."""

import hashlib
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock
from numba.core import event

from dde_cli.common.files import PACKAGE, user_cache

Kernel = Callable[..., Any]
Function = TypeVar("Function", bound=Kernel)

_ENGINE_PACKAGES = ("kernels", "operators", "problems", "engine", "algorithms")


@cache
def source_digest() -> str:
    """Changes whenever the code that decides a run's result does."""
    digest = hashlib.sha256()
    for package in _ENGINE_PACKAGES:
        for path in sorted((PACKAGE / package).rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()[:16]


@cache
def _cache_folder() -> Path | None:
    """One folder per digest: numba alone misses edits to a callee in another file."""
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache("kernels")) / source_digest()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _jit(function: Kernel, *, always_inline: bool) -> Any:
    # Without numba's runtime there is no reference counting, and allocating is a compile error.
    return numba.njit(
        function, nogil=True, error_model="numpy", forceinline=always_inline, _nrt=False
    )


def _cache_in(folder: Path, dispatcher: Any) -> None:
    others_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher.enable_caching()
    finally:
        numba.config.CACHE_DIR = others_folder
    save = dispatcher._cache.save_overload

    def save_in_turn(signature: Any, compiled: Any) -> None:
        # Two processes saving versions of one kernel at once could give them one file name.
        # A full disk only costs the next process a compilation.
        with suppress(OSError), FileLock(folder / "lock"):
            save(signature, compiled)

    dispatcher._cache.save_overload = save_in_turn


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, and keep the result on disk."""
    dispatcher = _jit(function, always_inline=False)
    if folder := _cache_folder():
        _cache_in(folder, dispatcher)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A helper that is compiled into the kernels that call it."""
    return cast(Function, _jit(function, always_inline=True))


class _FirstCompilation(event.Listener):  # type: ignore[misc]
    def __init__(self, callback: Callable[[], object]) -> None:
        self._callbacks = [callback]

    def on_start(self, _: object) -> None:
        if self._callbacks:
            self._callbacks.pop()()

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def compile_notice(notify: Callable[[str], object]) -> Iterator[None]:
    """Say so, once, if anything in the block has to be compiled rather than loaded."""
    listener = _FirstCompilation(lambda: notify("Compiling. Built-in kernels are then cached."))
    with event.install_listener("numba:compile", listener):
        yield


@contextmanager
def stopwatch() -> Iterator[Callable[[], float]]:
    """Reads the seconds since the block began, less those spent compiling or loading kernels."""
    compiler = event.TimingListener()
    started = time.perf_counter()
    with event.install_listener("numba:compiler_lock", compiler):
        yield lambda: time.perf_counter() - started - (compiler.duration if compiler.done else 0)
