"""Single runs, for the tests of the engine and the algorithms."""

from dataclasses import replace

from dde_cli.algorithms import Variant, prepare_search


def search(problem, **keys):
    return prepare_search(problem, Variant(**{"mutation": "moves-random"} | keys))


def run(problem, stop, seed=1, **keys):
    return search(problem, **keys).run(seed, stop)


def timeless(outcome):
    trace = tuple(row._replace(seconds=None) for row in outcome.trace)
    return replace(outcome, seconds=None, best_seconds=None, trace=trace)
