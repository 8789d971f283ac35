"""Recombining a mutant with its target: cross(rng, scratch, cr, target, mutant, trial)."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from dde_cli.kernels.arrays import Array, Indices, copy, fill, invert, wrap
from dde_cli.kernels.jit import Kernel, inlined, kernel
from dde_cli.kernels.rng import Rng, below, biased_bits
from dde_cli.operators.scalings import share
from dde_cli.operators.spaces import BINARY, PERMUTATION, REAL, Space

_ONE = np.uint64(1)


@inlined
def _choose_in_block(rng: Rng, cr: float, size: int, block: int, forced: int) -> np.uint64:
    """A bit for each of 64 positions from `block` on: set at the rate cr, and if it is forced."""
    chosen = biased_bits(rng, cr, min(size - block, 64))
    return chosen | _ONE << np.uint64(forced - block) if 0 <= forced - block < 64 else chosen


@inlined
def _take_lowest(chosen: np.uint64, block: int) -> tuple[np.uint64, np.uint64]:
    """The first chosen position, and the bits that are left."""
    return np.uint64(block) + trailing_zeros(chosen), chosen & (chosen - _ONE)


@kernel
def binomial_by_copying(
    rng: Rng, scratch: Indices, cr: float, target: Array, mutant: Array, trial: Array
) -> None:
    copy(target, trial)
    forced = below(rng, len(trial))
    for block in range(0, len(trial), 64):
        chosen = _choose_in_block(rng, cr, len(trial), block, forced)
        while chosen:
            i, chosen = _take_lowest(chosen, block)
            trial[i] = mutant[i]


@kernel
def binomial_by_swapping(
    rng: Rng, scratch: Indices, cr: float, target: Indices, mutant: Indices, trial: Indices
) -> None:
    """At each chosen position, swap the mutant's element into place."""
    position = scratch[0]
    copy(target, trial)
    invert(target, position)
    forced = below(rng, len(trial))
    for block in range(0, len(trial), 64):
        chosen = _choose_in_block(rng, cr, len(trial), block, forced)
        while chosen:
            i, chosen = _take_lowest(chosen, block)
            wanted, displaced = mutant[i], trial[i]
            j = position[wanted]
            trial[j], position[displaced] = displaced, j
            trial[i] = wanted


@kernel
def order(
    rng: Rng, scratch: Indices, cr: float, target: Indices, mutant: Indices, trial: Indices
) -> None:
    """Keep ⌈cr·n⌉ neighbouring positions of the mutant; the rest follow in the target's order."""
    size = len(trial)
    taken = scratch[0]
    fill(taken, 0)
    free = below(rng, size)
    for _ in range(max(share(cr, size), 1)):
        trial[free] = mutant[free]
        taken[mutant[free]] = 1
        free = wrap(free + 1, size)
    start = free
    for step in range(size):
        element = target[wrap(start + step, size)]
        if not taken[element]:
            trial[free] = element
            free = wrap(free + 1, size)


@kernel
def keep_mutant(
    rng: Rng, scratch: Indices, cr: float, target: Array, mutant: Array, trial: Array
) -> None:
    copy(mutant, trial)


CROSSOVERS: dict[str, dict[Space, Kernel]] = {
    "binomial": {
        PERMUTATION: binomial_by_swapping,
        BINARY: binomial_by_copying,
        REAL: binomial_by_copying,
    },
    "order": {PERMUTATION: order},
    "none": {PERMUTATION: keep_mutant, BINARY: keep_mutant, REAL: keep_mutant},
}
