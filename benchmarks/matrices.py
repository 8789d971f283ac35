"""Four families of random asymmetric matrices."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from dde_cli.kernels.arrays import Array


def uniform(rng: Generator, size: int) -> Array:
    return rng.uniform(1, 100_000, (size, size))


def _noisy_distances(rng: Generator, points: Array) -> Array:
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    return distances * rng.uniform(1, 1.3, distances.shape)


def noisy_euclidean(rng: Generator, size: int) -> Array:
    """Each direction is up to 30% longer than the straight line."""
    return _noisy_distances(rng, rng.uniform(0, 10_000, (size, 2)))


def clustered(rng: Generator, size: int) -> Array:
    """The same, in towns of about 25 cities."""
    centres = rng.uniform(0, 10_000, (size // 25, 2))
    return _noisy_distances(rng, rng.choice(centres, size) + rng.normal(0, 200, (size, 2)))


def scheduling(rng: Generator, size: int) -> Array:
    """The delay between two jobs' starts in a ten-machine flow shop where no job may wait."""
    times = rng.integers(1, 100, (size, 10))
    finishes = times.cumsum(axis=1)
    return (finishes[:, None] - (finishes - times)).max(axis=2)


FAMILIES: dict[str, Callable[[Generator, int], Array]] = {
    "uniform": uniform,
    "noisy Euclidean": noisy_euclidean,
    "clustered": clustered,
    "scheduling": scheduling,
}


def generate(family: str, size: int, seed: int) -> Array:
    weights = FAMILIES[family](np.random.default_rng([seed, size]), size).round().astype(np.int64)
    np.fill_diagonal(weights, 0)
    return weights
