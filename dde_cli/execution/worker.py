"""What a Dask worker does. Its input arrives as bytes, so that versions are compared first."""

import pickle
import sys
import threading
from collections.abc import Sequence
from dataclasses import dataclass

from distributed import get_worker

from dde_cli.algorithms import Variant, prepare_search
from dde_cli.common.outcome import Outcome
from dde_cli.engine import Search, Stop
from dde_cli.errors import DdeError, InputError
from dde_cli.execution.executor import as_failure
from dde_cli.kernels.jit import source_digest
from dde_cli.problems import Problem
from dde_cli.version import __version__

# Runs arrive instance by instance, so few problems are ever needed at once.
_PROBLEMS_KEPT = 4
_problems: dict[str, Problem] = {}
_preparing = threading.Lock()


@dataclass(frozen=True)
class Order:
    fingerprint: str
    variant: Variant
    stop: Stop
    seed: int


def python_name(version: Sequence[object]) -> str:
    """Bytecode differs between minor versions, and another's crashes the interpreter."""
    return f"Python {version[0]}.{version[1]}"


def build_identity() -> str:
    return f"dde {__version__} (engine {source_digest()[:12]}) on {python_name(sys.version_info)}"


def version_mismatch(worker: str, theirs: str, ours: str) -> InputError:
    return InputError(f"the worker {worker} has {theirs}, but this is {ours}. Install the same.")


def run_order(identity: str, pickled_order: bytes, pickled_problem: bytes) -> Outcome | DdeError:
    worker = get_worker()
    if identity != build_identity():
        raise version_mismatch(worker.address, build_identity(), identity)
    task = worker.state.tasks[worker.get_current_task()]
    try:
        order: Order = pickle.loads(pickled_order)
        run = _search(order, pickled_problem).start(order.seed, order.stop)
        while not run.advance():
            if task.state == "cancelled":  # Dask cannot stop a thread whose client has left
                return DdeError("cancelled")
        return run.outcome()
    except Exception as error:
        return as_failure(error)


def _search(order: Order, pickled_problem: bytes) -> Search:
    with _preparing:
        problem = _problems.pop(order.fingerprint, None) or pickle.loads(pickled_problem)
        _problems[order.fingerprint] = problem
        if len(_problems) > _PROBLEMS_KEPT:
            del _problems[next(iter(_problems))]
        return prepare_search(problem, order.variant)
