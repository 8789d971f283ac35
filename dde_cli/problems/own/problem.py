"""A problem made from a cost function and a size."""

import inspect
import math
import warnings
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dde_cli.common.names import match_name
from dde_cli.errors import DdeError, DdeWarning, InputError
from dde_cli.kernels.arrays import Array, Reals
from dde_cli.kernels.jit import Kernel
from dde_cli.operators.spaces import REAL, SPACES
from dde_cli.problems.base import Problem
from dde_cli.problems.own import bridge
from dde_cli.problems.own.descents import DESCENTS, NotFiniteError, Objective, evaluate
from dde_cli.problems.validation import as_array, check_number, check_size
from dde_cli.user_code import format_1
from dde_cli.user_code.digests import digest_of
from dde_cli.user_code.identity import parts_of

# Loose enough for single-precision data, summed in another order.
_AGREEMENT = 1e-4


class OwnProblem(Problem):
    """`cost(solution)`, or `cost(solution, data)` if there is data, is minimised.

    `space` is `permutation` (the function sees 0 … size − 1), `binary`, or `real`, which
    needs `bounds`: one (low, high) pair, or a pair for each element.
    """

    kind = "own"
    cost = staticmethod(evaluate)

    def __init__(
        self,
        cost: Callable[..., float],
        size: int,
        data: Any = None,
        *,
        space: str = "permutation",
        bounds: ArrayLike | None = None,
        maximize: bool = False,
        name: str | None = None,
        best_known: float | None = None,
    ) -> None:
        self.function = getattr(cost, "py_func", cost)
        self.size = check_size(size)
        self.data = () if data is None else (data,)
        _check_signature(self.function, self.data)
        if best_known is not None:
            check_number(best_known, "best_known")
        self.space = SPACES[match_name(str(space), SPACES, "space")]
        if (self.space == REAL) != (bounds is not None):
            raise InputError("bounds go with space='real', and only with it")
        if bounds is not None:
            self.bounds = _checked_bounds(bounds, self.size)
        self.maximize = maximize
        self.name = name
        self.best_known = best_known
        self.code: tuple[str, ...] = ()
        self.sources: tuple[bytes, ...] = ()
        """The files that define the problem, if it was loaded from any: outlined, and whole."""

    @property
    def descents(self) -> Mapping[str, Kernel]:
        return DESCENTS[self.space]

    @property
    def _dtype(self) -> type[np.generic]:
        return np.float64 if self.space == REAL else np.int64

    @cached_property
    def _pointer(self) -> Any:
        parts = (self.function, self.data, self.size, self._dtype, -1 if self.maximize else 1)
        try:
            with warnings.catch_warnings(action="ignore"):
                return bridge.compile_cost(*parts)
        except Exception as error:
            warnings.warn(
                f"numba cannot compile the cost function of {self.name or 'this problem'}, so it "
                f"runs as plain Python, much more slowly: {bridge.refusal(error, self.data)}",
                DdeWarning,
                stacklevel=1,
            )
            return bridge.interpret_cost(*parts)

    def workspace(self, descent: str) -> Objective:
        return Objective(self._pointer, np.zeros(self.size, self._dtype))

    def definition(self) -> tuple[object, ...]:
        used = parts_of((self.function, self.data))
        return self.space.name, self.bounds, self.maximize, *self.code, *used

    def format_1_fingerprints(self) -> set[str]:
        """As its files are, and as they were if their line ends have been converted since."""
        head = (self.kind, self.size, self.space.name, self.bounds, self.maximize)
        used = list(format_1.parts_of((self.function, self.data), set()))
        versions = zip(*map(format_1.line_end_versions, self.sources), strict=True)
        return {digest_of((*head, *sources, *used)) for sources in versions}

    def reference_value(self, solution: list[Any]) -> float:
        return float(self.function(np.array(solution, self._dtype), *self.data))

    def confirm(self, solution: Array, value: float) -> None:
        try:
            plain = self.reference_value(solution.tolist())
        except Exception as error:
            raise self.explain(error) from None
        if not math.isclose(value, plain, rel_tol=_AGREEMENT, abs_tol=_AGREEMENT):
            raise DdeError(
                f"the cost function gave {value} during the search, and {plain} for the same "
                "solution after it. It must not be random, overflow 64-bit integers, or use "
                "data that has changed since the problem was first solved."
            )

    def explain(self, error: Exception) -> Exception:
        if isinstance(error, NotFiniteError):
            return DdeError("the cost function returned NaN or an infinity")
        return DdeError(f"the cost function raised {bridge.describe(error, self.function)}")


def _check_signature(cost: Callable[..., float], data: tuple[Any, ...]) -> None:
    try:
        inspect.signature(cost).bind(None, *data)
    except TypeError:
        wanted = "(solution, data)" if data else "(solution), as there is no data"
        raise InputError(f"the cost must be a function that takes {wanted}") from None
    except ValueError:
        pass  # some built-in functions have no signature to check


def _checked_bounds(bounds: ArrayLike, size: int) -> Reals:
    pairs = as_array(bounds, "the bounds").astype(np.float64)
    if pairs.shape not in ((2,), (size, 2)):
        raise InputError(f"the bounds must be one (low, high) pair, or {size} of them")
    if not np.isfinite(pairs).all() or (pairs[..., 0] > pairs[..., 1]).any():
        raise InputError("the bounds must be finite, each low no greater than its high")
    return np.broadcast_to(pairs, (size, 2)).copy()
