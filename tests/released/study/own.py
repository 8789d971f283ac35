import numpy as np

from dde_cli import OwnProblem

weights = np.arange(1, 101).reshape(10, 10) ** 3 % 47


def delay(order, weights):
    total = 0
    for i in range(len(order)):
        for j in range(i):
            total += weights[order[j], order[i]]
    return total


def cut(sides, weights):
    total = 0
    for i in range(len(sides)):
        for j in range(i):
            total += weights[i % 10, j % 7] * (sides[i] != sides[j])
    return total


def spread(point):
    return np.abs(point - 0.25).sum()


ordering = OwnProblem(delay, 10, weights)
partition = OwnProblem(cut, 16, weights, space="binary", maximize=True)
centre = OwnProblem(spread, 3, space="real", bounds=(-1, 1))
