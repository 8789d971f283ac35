"""Problems that users write in Python."""

from dde_cli.problems.own.problem import OwnProblem

__all__ = ["OwnProblem"]
