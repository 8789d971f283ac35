"""The variant that `dde solve` uses: one for each kind of problem, whatever the instance."""

from functools import cache
from typing import Any

from dde_cli import limits
from dde_cli.algorithms import Variant, make_variant
from dde_cli.problems import Problem

_MEMETIC = {
    "mutation": "moves-random",
    "f": {"min": 0.02, "max": 0.35},
    "crossover": "none",
    "start": "improved",
    "population": 8,
    "restart": 10,
    "max_population": 128,
}

_TOUR = {
    "mutation": "moves-best",
    "moves": "arc-cycle",
    "f": 1.0,
    "local_search": "three-arc",
    "start": "improved",
    "population": 20,
    "restart": 3,
    "max_population": 640,
}

# By the problem's kind, or else by its space.
_PRESETS: dict[str, dict[str, Any]] = {
    "atsp": _TOUR,
    "tsp": _TOUR,
    "flow-shop": _MEMETIC | {"moves": "insertion", "local_search": "insertion"},
    "permutation": _MEMETIC | {"local_search": "swap"},
    "binary": _MEMETIC | {"local_search": "flip"},
    "integer": _MEMETIC | {"local_search": "assign"},
    "subset": _MEMETIC | {"local_search": "exchange"},
    "real": {
        "mutation": "arithmetic",
        "adapt": "jde",
        "f": {"min": 0.1, "max": 1.0},
        "cr": 0.9,
        "restart": 100,
        "max_population": 400,
    },
}


def preset_for(problem: Problem) -> Variant:
    name = problem.kind if problem.kind in _PRESETS else problem.space.name
    largest = min(_PRESETS[name]["max_population"], limits.POPULATION_CELLS // problem.size)
    return _checked_preset(name, largest)


@cache
def _checked_preset(name: str, max_population: int) -> Variant:
    return make_variant(_PRESETS[name] | {"max_population": max_population})
