"""Colour a random graph of 60 vertices with four colours, so that few edges join equal ones."""

import numpy as np

from dde_cli import OwnProblem

pairs = np.argwhere(np.triu(np.random.default_rng(1).random((60, 60)) < 0.13, 1))


def clashes(colours, edges):
    return (colours[edges[:, 0]] == colours[edges[:, 1]]).sum()


problem = OwnProblem(clashes, 60, pairs, space="integer", bounds=(0, 3), best_known=0)
