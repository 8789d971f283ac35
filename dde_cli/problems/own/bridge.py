"""Turning a user's cost function into a pointer that kernels can call."""

import ctypes
import inspect
import re
from collections.abc import Callable
from types import FunctionType
from typing import Any
from weakref import WeakValueDictionary

import numba
import numpy as np
from numba.extending import register_jitable

from dde_cli.user_code.identity import globals_used


def _signature(dtype: type[np.generic]) -> Any:
    return numba.float64(numba.types.CPointer(numba.from_dtype(np.dtype(dtype))))


def _offer_helpers(function: object, seen: set[object]) -> None:
    """Let numba compile the plain functions of the same file that this one calls."""
    if not isinstance(function, FunctionType):
        return
    for used in globals_used(function):
        is_helper = isinstance(used, FunctionType) and used.__globals__ is function.__globals__
        if is_helper and used not in seen:
            seen.add(used)
            register_jitable(boundscheck=True)(used)
            _offer_helpers(used, seen)


def compile_cost(
    cost: Callable[..., float], data: tuple[Any, ...], size: int, dtype: type[np.generic], sign: int
) -> Any:
    """Raises whatever numba raises on code that it cannot compile."""
    _offer_helpers(cost, set())
    jitted = numba.njit(cost, boundscheck=True)
    if data:
        (only,) = data

        def call(pointer: Any) -> float:
            return sign * jitted(numba.carray(pointer, size), only)
    else:

        def call(pointer: Any) -> float:
            return sign * jitted(numba.carray(pointer, size))

    return numba.njit(_signature(dtype))(call)


# Compiled code holds a key into this table, since numba would pickle the function itself.
_INTERPRETED: WeakValueDictionary[int, Callable[[int], float]] = WeakValueDictionary()


def _call_back(key: int, address: int) -> float:
    return _INTERPRETED[key](address)


def interpret_cost(
    cost: Callable[..., float], data: tuple[Any, ...], size: int, dtype: type[np.generic], sign: int
) -> Any:
    """A compiled function that takes the GIL and calls back into Python."""

    length = size * np.dtype(dtype).itemsize

    def plain(address: int) -> float:
        solution = np.frombuffer(bytearray(ctypes.string_at(address, length)), dtype)
        return sign * float(cost(solution, *data))

    key = id(plain)
    _INTERPRETED[key] = plain

    def call(pointer: Any) -> float:
        # An address is quicker to hand over than an array.
        address = numba.carray(pointer, size).ctypes.data
        with numba.objmode(value="float64"):
            value = _call_back(key, address)
        return value  # noqa: RET504

    compiled = numba.njit(_signature(dtype))(call)
    compiled.keeps_alive = plain
    return compiled


def describe(error: Exception, cost: Callable[..., float]) -> str:
    """The exception, and the line of the user's file that raised it if Python knows."""
    text = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    code = getattr(inspect.unwrap(cost), "__code__", None)
    frames = inspect.getinnerframes(error.__traceback__, 0) if error.__traceback__ else []
    lines = [frame.lineno for frame in frames if code and frame.filename == code.co_filename]
    return f"{text} ({code.co_filename}, line {lines[-1]})" if code and lines else text


def refusal(error: Exception, data: tuple[Any, ...]) -> str:
    """The first line of numba's complaint that names a cause."""
    if not _is_constant(data):
        return "the data should be an array, a number, or a tuple of those"
    lines = re.sub(r"\x1b\[[0-9;]*m", "", str(error)).splitlines()
    causes = (line.strip() for line in lines if line.strip() and not line.startswith("Failed in"))
    return next(causes, type(error).__name__)[:200]


def _is_constant(data: object) -> bool:
    if isinstance(data, tuple):
        return all(map(_is_constant, data))
    return isinstance(data, np.ndarray | np.generic | int | float | str)
