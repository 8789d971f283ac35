"""A variant's parameters, and fitting them to a problem."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

from dde_cli import limits
from dde_cli.common.values import Probability, Range, one_of
from dde_cli.errors import InputError, KeyedInputError
from dde_cli.operators.contracts import MoveKind
from dde_cli.operators.crossovers import CROSSOVERS
from dde_cli.operators.moves import MOVE_KINDS
from dde_cli.operators.mutations import MUTATIONS
from dde_cli.operators.strategies import STRATEGIES
from dde_cli.problems import LOCAL_SEARCHES, Problem

Factor = Annotated[float, Range(0, 2)]
Population = Annotated[int, Range(4, 1_000_000, whole=True)]


class FactorRange(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    min: Factor
    max: Factor

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.min > self.max:
            raise InputError(f"f.min ({self.min}) is above f.max ({self.max})")
        return self


def _range_from_number(value: Any) -> Any:
    return value if isinstance(value, dict | FactorRange) else {"min": value, "max": value}


class Variant(BaseModel):
    """One way to run the search. docs/method.md explains each parameter."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    mutation: Annotated[str, *one_of(MUTATIONS, "mutation")]
    moves: Annotated[str, *one_of(MOVE_KINDS, "move kind")] | None = None
    strategy: Annotated[str, *one_of(STRATEGIES, "strategy")] | None = None
    population: Population = 50
    f: (
        Annotated[
            FactorRange,
            BeforeValidator(_range_from_number, json_schema_input_type=Factor | FactorRange),
        ]
        | None
    ) = None
    eta: Probability | None = None
    crossover: Annotated[str, *one_of(CROSSOVERS, "crossover")] | None = None
    cr: Probability | None = None
    local_search: Annotated[str, *one_of(LOCAL_SEARCHES, "local search")] = "none"
    adapt: Annotated[str, *one_of(["none", "jde"], "adaptation")] = "none"
    start: Annotated[str, *one_of(["random", "improved"], "start")] = "random"
    restart: Annotated[int, Range(0, 10**9, whole=True)] = 0
    max_population: Population | None = None

    @property
    def move_kind(self) -> MoveKind:
        return MUTATIONS[self.mutation].kind or MOVE_KINDS[str(self.moves)]

    def fitted(self, problem: Problem) -> Self:
        """With the problem's defaults filled in, and parameters that have no effect cleared."""
        _choose("mutation", self.mutation, _mutations(problem), problem.kind)
        mutation = MUTATIONS[self.mutation]
        moves = None
        if mutation.kind is None:
            fitting = _move_kinds(problem, mutation.applies_best_only)
            moves = _choose("moves", self.moves, fitting, f"{self.mutation} on {problem.kind}")
        on_arcs = moves is not None and MOVE_KINDS[moves].needs_arcs
        strategies = ["current-to-rand"] if on_arcs else list(STRATEGIES)
        crossovers = [name for name, kernels in CROSSOVERS.items() if problem.space in kernels]
        crossover = self.crossover or ("none" if on_arcs else "binomial")
        _choose("crossover", crossover, crossovers, problem.kind)
        _choose("local_search", self.local_search, ["none", *problem.descents], problem.kind)

        fitted = self.model_copy(
            update={
                "moves": moves,
                "strategy": _choose("strategy", self.strategy, strategies, f"{moves} moves"),
                "f": None if mutation.scaled_by_eta else self.f or FactorRange(min=0.4, max=1.0),
                "eta": _or_default(self.eta, 0.6) if mutation.scaled_by_eta else None,
                "crossover": crossover,
                "cr": None if crossover == "none" else _or_default(self.cr, 0.6),
                "max_population": self.max_population if self.restart else None,
            }
        )
        fitted._check_ranges(problem)
        return fitted

    def _check_ranges(self, problem: Problem) -> None:
        largest_f = MUTATIONS[self.mutation].largest_f
        if self.f and self.f.max > largest_f:
            raise KeyedInputError(f"f must be from 0 to {largest_f:g} for {self.mutation}", "f")
        if self.max_population and self.max_population < self.population:
            raise KeyedInputError(
                "max_population must be at least the population", "max_population"
            )
        if (self.max_population or self.population) * problem.size > limits.POPULATION_CELLS:
            raise KeyedInputError(
                f"population × size must be at most {limits.POPULATION_CELLS:,}: for size "
                f"{problem.size:,}, a population of {limits.POPULATION_CELLS // problem.size:,}",
                "max_population" if self.max_population else "population",
            )
        if self.move_kind.longest_list(problem.size) > limits.POPULATION_CELLS // 2:
            raise KeyedInputError(
                f"{self.moves} lists are too long at size {problem.size:,}", "moves"
            )


def _or_default(value: float | None, default: float) -> float:
    return default if value is None else value


def _move_kinds(problem: Problem, applies_best_only: bool) -> list[str]:
    return [
        name
        for name, kind in MOVE_KINDS.items()
        if kind.space == problem.space
        and (problem.has_arcs or not kind.needs_arcs)
        and (kind.apply_best or not applies_best_only)
    ]


def _mutations(problem: Problem) -> list[str]:
    return [
        name
        for name, mutation in MUTATIONS.items()
        if (mutation.kind and mutation.kind.space == problem.space)
        or (not mutation.kind and _move_kinds(problem, mutation.applies_best_only))
    ]


def _choose(key: str, given: str | None, fitting: list[str], context: str) -> str:
    """What was given if it fits; if nothing was, the first choice that fits."""
    if given is not None and given not in fitting:
        cause = f"{key}: {given} does not fit {context}. These do: {', '.join(fitting)}."
        raise KeyedInputError(cause, key)
    return given or fitting[0]
