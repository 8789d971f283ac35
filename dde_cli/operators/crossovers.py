"""Recombining a mutant with its target: cross(rng, scratch, cr, target, mutant, trial)."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from dde_cli.arrays import Array, Indices, copy, fill, invert, wrap
from dde_cli.jit import Kernel, inlined, kernel
from dde_cli.operators.scalings import share
from dde_cli.operators.spaces import BINARY, PERMUTATION, REAL, Space
from dde_cli.rng import Rng, below, biased_bits

_ONE = np.uint64(1)


@inlined
def choose_positions(rng: Rng, cr: float, size: int, chosen: Indices) -> int:
    """Each position with probability cr, and one for certain, in rising order."""
    forced = below(rng, size)
    count = 0
    for block in range(0, size, 64):
        bits = biased_bits(rng, cr) & (~np.uint64(0) >> np.uint64(max(block + 64 - size, 0)))
        if block <= forced < block + 64:
            bits |= _ONE << np.uint64(forced - block)
        while bits:
            chosen[count] = block + np.int64(trailing_zeros(bits))
            count += 1
            bits &= bits - _ONE
    return count


@kernel
def binomial_by_copying(
    rng: Rng, scratch: Indices, cr: float, target: Array, mutant: Array, trial: Array
) -> None:
    chosen = scratch[0]
    copy(target, trial)
    for k in range(choose_positions(rng, cr, len(trial), chosen)):
        trial[chosen[k]] = mutant[chosen[k]]


@kernel
def binomial_by_swapping(
    rng: Rng, scratch: Indices, cr: float, target: Indices, mutant: Indices, trial: Indices
) -> None:
    """At each chosen position, swap the mutant's element into place."""
    chosen, position = scratch[0], scratch[1]
    copy(target, trial)
    invert(target, position)
    for k in range(choose_positions(rng, cr, len(trial), chosen)):
        i = chosen[k]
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
