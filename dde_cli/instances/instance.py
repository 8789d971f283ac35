"""A problem with what is known about it."""

from dataclasses import dataclass

from dde_cli.problems import Problem


@dataclass(frozen=True)
class Instance:
    name: str
    problem: Problem
    best_known: int | float | None = None
    sha256: str | None = None  # Of the file, decompressed; None for a generated instance.

    @classmethod
    def of(cls, problem: Problem) -> "Instance":
        return cls(problem.name or problem.kind, problem, problem.best_known)
