"""A run as it travels to another process, and starting it there."""

import pickle
import threading
from dataclasses import dataclass

import cloudpickle

from dde_cli.algorithms import Variant, prepare_search
from dde_cli.engine import Search, Stop
from dde_cli.execution.executor import Setup
from dde_cli.problems import Problem

# Runs arrive instance by instance, so few problems are ever needed at once.
_PROBLEMS_KEPT = 4
_problems: dict[str, Problem] = {}
_preparing = threading.Lock()


@dataclass(frozen=True)
class Order:
    """The problem travels apart, since many orders share it."""

    fingerprint: str
    variant: Variant
    stop: Stop
    seed: int


def pickled_order(setup: Setup, seed: int) -> bytes:
    return cloudpickle.dumps(Order(setup.problem.fingerprint, setup.variant, setup.stop, seed))


def unpack(pickled_order: bytes, pickled_problem: bytes) -> tuple[Order, Search]:
    order: Order = pickle.loads(pickled_order)
    with _preparing:
        problem = _problems.pop(order.fingerprint, None) or pickle.loads(pickled_problem)
        _problems[order.fingerprint] = problem
        if len(_problems) > _PROBLEMS_KEPT:
            del _problems[next(iter(_problems))]
        return order, prepare_search(problem, order.variant)
