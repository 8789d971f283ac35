"""The kinds of solution, and how to draw one at random."""

from dataclasses import dataclass

import numpy as np

from dde_cli.kernels.arrays import INDEX, Indices, Reals
from dde_cli.kernels.jit import Kernel, kernel
from dde_cli.kernels.rng import Rng, below, between


@dataclass(frozen=True, eq=False)
class Space:
    name: str
    dtype: type[np.generic]
    sample: Kernel
    shown_from: int = 0
    """Added to each element wherever a user sees it."""

    def __reduce__(self) -> str:
        """Pickled by the name of its constant, so that a copy is the same space."""
        return self.name.upper()


@kernel
def random_permutation(rng: Rng, bounds: Reals, solution: Indices) -> None:
    for i in range(len(solution)):
        j = below(rng, i + 1)
        solution[i] = solution[j]
        solution[j] = i


@kernel
def random_bit_string(rng: Rng, bounds: Reals, solution: Indices) -> None:
    for i in range(len(solution)):
        solution[i] = below(rng, 2)


@kernel
def random_vector(rng: Rng, bounds: Reals, solution: Reals) -> None:
    for i in range(len(solution)):
        solution[i] = between(rng, bounds[i, 0], bounds[i, 1])


PERMUTATION = Space("permutation", INDEX, random_permutation, shown_from=1)
BINARY = Space("binary", INDEX, random_bit_string)
REAL = Space("real", np.float64, random_vector)

SPACES = {space.name: space for space in (PERMUTATION, BINARY, REAL)}
