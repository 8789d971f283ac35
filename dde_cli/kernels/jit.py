"""How kernels are compiled and cached."""

import hashlib
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from dde_cli.common.files import PACKAGE
from dde_cli.errors import DdeError
from dde_cli.kernels.disk_cache import DiskCache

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


def _jit(function: Kernel, *, always_inline: bool) -> Any:
    if numba.config.DISABLE_JIT:
        raise DdeError("NUMBA_DISABLE_JIT is set, but dde's kernels only work compiled. Unset it.")
    # Without numba's runtime there is no reference counting, and allocating is a compile error.
    return numba.njit(
        function, nogil=True, error_model="numpy", forceinline=always_inline, _nrt=False
    )


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, and keep the result on disk."""
    dispatcher = _jit(function, always_inline=False)
    # By the digest of all sources: numba alone misses edits to a callee in another file.
    dispatcher._cache = DiskCache(function, source_digest())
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
