"""Seat 16 guests at a round table so that neighbours differ least in their tastes."""

import numpy as np

from dde_cli import OwnProblem

tastes = np.random.default_rng(1).integers(0, 10, size=(16, 3))
friction = np.abs(tastes[:, None] - tastes).sum(axis=2) ** 2


def discord(seats, friction):
    total = 0
    for i in range(len(seats)):
        total += friction[seats[i - 1], seats[i]]
    return total


problem = OwnProblem(discord, size=16, data=friction)
