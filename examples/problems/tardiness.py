"""Order jobs on one machine so that their weighted lateness is least."""

import numpy as np

from dde_cli import OwnProblem


def tardiness(order, jobs):
    durations, weights, due = jobs
    finish = np.cumsum(durations[order])
    return (weights[order] * np.maximum(finish - due[order], 0)).sum()


def swap_delta(order, i, j, jobs):
    """Only the jobs from position i to position j finish at other times."""
    durations, weights, due = jobs
    before = after = change = 0
    for place in range(j + 1):
        old = order[place]
        new = order[j] if place == i else order[i] if place == j else old
        before, after = before + durations[old], after + durations[new]
        if place >= i:
            change += weights[new] * max(after - due[new], 0)
            change -= weights[old] * max(before - due[old], 0)
    return change


def load(path):
    """The file has a line of durations, one of weights and one of due dates."""
    jobs = tuple(np.loadtxt(path, dtype=np.int64))
    return OwnProblem(tardiness, len(jobs[0]), jobs, delta={"swap": swap_delta})
