"""Turning a user's cost function into a pointer that kernels can call."""

import ctypes
import inspect
import math
import re
import threading
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.core.dispatcher import Dispatcher

from dde_cli.arrays import Array


def _signature(dtype: type[np.generic]) -> Any:
    return numba.float64(numba.types.CPointer(numba.from_dtype(np.dtype(dtype))))


def compile_cost(
    cost: Callable[..., float], data: tuple[Any, ...], size: int, dtype: type[np.generic], sign: int
) -> Any:
    """Raises whatever numba raises on code that it cannot compile."""
    jitted = cost if isinstance(cost, Dispatcher) else numba.njit(cost, boundscheck=True)
    if data:
        (only,) = data

        def call(pointer: Any) -> float:
            return sign * jitted(numba.carray(pointer, size), only)
    else:

        def call(pointer: Any) -> float:
            return sign * jitted(numba.carray(pointer, size))

    return numba.njit(_signature(dtype))(call)


class Interpreted(numba.types.WrapperAddressProtocol):  # type: ignore[misc]
    """A C callback into Python. An exception cannot cross it, so it is kept and NaN returned."""

    def __init__(
        self, cost: Callable[[Array], float], size: int, dtype: type[np.generic], sign: int
    ) -> None:
        self._dtype = dtype
        self._thread = threading.local()
        length = size * np.dtype(dtype).itemsize

        def call(address: int) -> float:
            try:
                return sign * float(
                    cost(np.frombuffer(bytearray(ctypes.string_at(address, length)), dtype))
                )
            except BaseException as error:
                self._thread.error = error
                return math.nan

        self._callback = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_void_p)(call)

    def take_error(self) -> BaseException | None:
        return vars(self._thread).pop("error", None)

    def signature(self) -> Any:
        return _signature(self._dtype)

    def __wrapper_address__(self) -> int | None:
        return ctypes.cast(self._callback, ctypes.c_void_p).value


def describe(error: BaseException, cost: Callable[..., float]) -> str:
    """The exception, and the line of the user's file that raised it if Python knows."""
    text = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    code = getattr(inspect.unwrap(cost), "__code__", None)
    frames = inspect.getinnerframes(error.__traceback__, 0) if error.__traceback__ else []
    lines = [frame.lineno for frame in frames if code and frame.filename == code.co_filename]
    return f"{text} ({code.co_filename}, line {lines[-1]})" if code and lines else text


def refusal(error: Exception) -> str:
    """The first line of numba's complaint that names a cause."""
    lines = re.sub(r"\x1b\[[0-9;]*m", "", str(error)).splitlines()
    causes = (line.strip() for line in lines if line.strip() and not line.startswith("Failed in"))
    return next(causes, type(error).__name__)[:200]
