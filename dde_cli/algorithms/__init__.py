"""The search algorithms, each a compiled loop on the shared engine."""

from dde_cli.algorithms.de.search import DifferentialEvolution
from dde_cli.algorithms.de.variant import Variant
from dde_cli.engine import Search
from dde_cli.problems import Problem
from dde_cli.problems.preparation import billing

__all__ = ["Variant", "prepare_search"]


def prepare_search(problem: Problem, variant: Variant) -> Search:
    with billing() as bill:
        search = DifferentialEvolution(problem, variant.fitted(problem))
    search.preparation = bill.seconds
    return search
