"""Taillard's portable random numbers, and his flow shop instances."""

import numpy as np
from numpy.typing import NDArray

from dde_cli.problems import FlowShop

_MULTIPLIER = 16807
_MODULUS = 2**31 - 1


def draw(seed: int, count: int, highest: int) -> NDArray[np.int64]:
    """Whole numbers from 1 to `highest`: the same on every machine and with every numpy."""
    numbers = []
    for _ in range(count):
        seed = seed * _MULTIPLIER % _MODULUS
        numbers.append(1 + highest * seed // _MODULUS)
    return np.array(numbers, dtype=np.int64)


def flow_shop(jobs: int, machines: int, seed: int) -> FlowShop:
    return FlowShop(draw(seed, machines * jobs, highest=99).reshape(machines, jobs).T)
