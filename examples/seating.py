"""Seat 16 guests at a round table so that neighbours differ least in their tastes."""

import numpy as np

from dde_cli import OwnProblem

tastes = np.random.default_rng(1).integers(0, 10, size=(16, 3))


def discord(seats, tastes):
    total = 0
    for i in range(len(seats)):
        total += np.abs(tastes[seats[i]] - tastes[seats[i - 1]]).sum() ** 2
    return total


problem = OwnProblem(discord, size=16, data=tastes)
