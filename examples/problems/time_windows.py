"""The shortest round trip from a depot that reaches each of 20 customers within their window."""

import numpy as np

from dde_cli import OwnProblem

CUSTOMERS = 20
DEPOT = CUSTOMERS

rng = np.random.default_rng(1)
points = rng.integers(0, 100, (CUSTOMERS + 1, 2))
minutes = np.abs(points[:, None] - points).sum(axis=2)
# The windows surround the arrivals of one trip, so that some trip is feasible.
arrivals = np.cumsum(minutes[np.r_[DEPOT, : CUSTOMERS - 1], np.arange(CUSTOMERS)])
opens, closes = (
    arrivals - rng.integers(0, 300, CUSTOMERS),
    arrivals + rng.integers(0, 300, CUSTOMERS),
)


def driving(order, data):
    minutes, _, _ = data
    total, here = 0, DEPOT
    for customer in order:
        total, here = total + minutes[here, customer], customer
    return total + minutes[here, DEPOT]


def lateness(order, data):
    """Whoever comes early waits."""
    minutes, opens, closes = data
    late, clock, here = 0, 0, DEPOT
    for customer in order:
        clock, here = max(clock + minutes[here, customer], opens[customer]), customer
        late += max(clock - closes[customer], 0)
    return late


problem = OwnProblem(driving, CUSTOMERS, (minutes, opens, closes), violation=lateness)
