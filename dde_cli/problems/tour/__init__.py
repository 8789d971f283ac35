"""The travelling salesman problem, symmetric or not."""

from dde_cli.problems.tour.problem import Tour

__all__ = ["Tour"]
