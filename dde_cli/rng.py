"""Random numbers for kernels: numpy's SFC64 generator, its state in an array that a run owns."""

import numpy as np
from numpy.typing import NDArray

from dde_cli.jit import inlined

Rng = NDArray[np.uint64]

_WORD = np.uint64


def run_seed(master_seed: int, run: int) -> int:
    """A run's own seed, in 48 bits so that a spreadsheet keeps every digit."""
    sequence = np.random.SeedSequence(master_seed, spawn_key=(run,))
    return int(sequence.generate_state(1, np.uint64)[0]) >> 16


def seeded(seed: int) -> Rng:
    return np.random.SFC64(np.random.SeedSequence(seed)).state["state"]["state"]


@inlined
def random_bits(rng: Rng) -> np.uint64:
    a, b, c, counter = rng[0], rng[1], rng[2], rng[3]
    bits = a + b + counter
    rng[0] = b ^ (b >> _WORD(11))
    rng[1] = c + (c << _WORD(3))
    rng[2] = ((c << _WORD(24)) | (c >> _WORD(40))) + bits
    rng[3] = counter + _WORD(1)
    return bits


@inlined
def uniform(rng: Rng) -> float:
    """In [0, 1)."""
    return float(np.int64(random_bits(rng) >> _WORD(11))) * 2.0**-53


@inlined
def between(rng: Rng, low: float, high: float) -> float:
    return low + (high - low) * uniform(rng)


@inlined
def below(rng: Rng, bound: int) -> int:
    return int(uniform(rng) * bound)


@inlined
def biased_bits(rng: Rng, probability: float) -> np.uint64:
    """64 independent bits, each set with the given probability, from about eight draws.

    Each bit compares a uniform number of its own with the probability, one binary digit
    per draw, and is decided at the first digit in which the two differ.
    """
    chosen, undecided = _WORD(0), ~_WORD(0)
    while undecided:
        digit = probability >= 0.5
        probability = 2 * probability - digit
        differs = random_bits(rng) & undecided
        chosen |= differs * _WORD(digit)
        undecided ^= differs
    return chosen
