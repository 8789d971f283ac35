"""Single runs, for the tests of the engine and the algorithms."""

from dataclasses import replace


def timeless(outcome):
    trace = tuple(row._replace(seconds=None) for row in outcome.trace)
    return replace(outcome, seconds=None, best_seconds=None, trace=trace)
