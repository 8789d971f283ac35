"""Distance matrices from coordinates."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from dde_cli.errors import InputError
from dde_cli.instances.formats.numbers import EXACT_IN_FLOAT, Numbers

Floats = NDArray[np.float64]
# Takes two sets of points, indexed by axis first, that broadcast against each other.
Metric = Callable[[Floats, Floats], Floats]

_BLOCK_CELLS = 2**16
_MEAN_EARTH_RADIUS_KM = 6371.0088
# TSPLIB's published optima depend on these two values as they stand.
_TSPLIB_PI = 3.141592
_TSPLIB_EARTH_RADIUS_KM = 6378.388


def distance_matrix(points: Floats, metric: Metric, *, whole: bool = False) -> Numbers:
    """Built in blocks of rows, so that little more than the matrix is ever in memory."""
    # No metric exceeds this, except on the globe, where distances are small.
    longest = 8 * np.abs(points).max()
    if longest >= EXACT_IN_FLOAT:
        raise InputError("coordinates of 2^50 or more are too large for exact distances")
    size = len(points)
    axes = np.ascontiguousarray(points.T)
    integer = np.int32 if longest < 2**31 else np.int64
    matrix = np.empty((size, size), dtype=integer if whole else np.float64)
    rows = max(1, _BLOCK_CELLS // size)
    for start in range(0, size, rows):
        block = slice(start, start + rows)
        matrix[block] = metric(axes[:, block, None], axes[:, None, :])
    return matrix


def euclidean(a: Floats, b: Floats) -> Floats:
    return np.sqrt(np.square(a - b).sum(axis=0))


def manhattan(a: Floats, b: Floats) -> Floats:
    return np.abs(a - b).sum(axis=0)


def maximum(a: Floats, b: Floats) -> Floats:
    return np.abs(a - b).max(axis=0)


def rounded(metric: Metric) -> Metric:
    return lambda a, b: np.floor(metric(a, b) + 0.5)


def euclidean_ceiling(a: Floats, b: Floats) -> Floats:
    return np.ceil(euclidean(a, b))


def pseudo_euclidean(a: Floats, b: Floats) -> Floats:
    return np.ceil(np.sqrt(np.square(a - b).sum(axis=0) / 10))


def tsplib_degrees(coordinates: Floats) -> Floats:
    """TSPLIB writes 52°30′ as 52.30."""
    degrees = np.trunc(coordinates)
    return degrees + 5 * (coordinates - degrees) / 3


def tsplib_geographic(a: Floats, b: Floats) -> Floats:
    """Whole kilometres between points given as latitude and longitude."""
    (lat_a, lon_a), (lat_b, lon_b) = (_TSPLIB_PI * tsplib_degrees(p) / 180 for p in (a, b))
    q1, q2, q3 = np.cos(lon_a - lon_b), np.cos(lat_a - lat_b), np.cos(lat_a + lat_b)
    cosine = np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)
    return np.floor(_TSPLIB_EARTH_RADIUS_KM * np.arccos(cosine) + 1)


def great_circle(a: Floats, b: Floats) -> Floats:
    """Kilometres between points given as longitude and latitude."""
    (lon_a, lat_a), (lon_b, lat_b) = np.radians(a), np.radians(b)
    north, east = np.sin(np.abs(lat_a - lat_b) / 2), np.sin(np.abs(lon_a - lon_b) / 2)
    haversine = np.minimum(north**2 + np.cos(lat_a) * np.cos(lat_b) * east**2, 1)
    # Rounding to the millimetre hides the last bits, in which processors' sines differ.
    return np.round(2 * _MEAN_EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)), 6)
