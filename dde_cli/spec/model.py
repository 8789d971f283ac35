"""The keys of a spec. A variant's own keys belong to its algorithm."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from dde_cli import limits
from dde_cli.common.names import match_name
from dde_cli.common.values import (
    Label,
    Line,
    Number,
    Probability,
    Range,
    as_number,
    known_keys,
    read_line,
)
from dde_cli.errors import InputError, KeyedInputError
from dde_cli.store.manifest import Layout

RUNS = Range(1, limits.PLANNED_RUNS, whole=True)
SEED = Range(0, 2**64 - 1, whole=True)

_LARGEST_COUNT = 10**18
_TARGET_WORDS = ("best-known", "none")


def _read_target(value: object) -> int | float | str:
    if (found := as_number(value)) is not None:
        return found
    word = "none" if value is None else read_line(value)
    try:
        return match_name(word, _TARGET_WORDS, "target")
    except InputError as error:
        raise InputError(f"{error.cause} A number will also do.") from None


def _read_layout(value: object) -> str:
    return match_name(read_line(value), get_args(Layout), "layout")


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


Generations = Annotated[int, Range(0, _LARGEST_COUNT, whole=True)]
Evaluations = Annotated[int, Range(1, _LARGEST_COUNT, whole=True)]
Seconds = Annotated[float, Range(0, excludes_least=True)]
Target = Annotated[
    int | float | Literal["best-known", "none"],
    PlainValidator(_read_target),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"enum": list(_TARGET_WORDS)}]}),
]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _respell_keys(cls, content: object) -> dict[str, Any]:
        return known_keys(content, cls.model_fields)


class InstanceEntry(Section):
    instance: Line | None = Field(default=None, description="A catalogue name, or else a path.")
    file: Line | None = Field(default=None, description="A path, relative to the spec.")
    python: Line | None = Field(
        default=None, description="file.py:name of an OwnProblem. This runs code."
    )
    name: Label | None = Field(default=None, description="The name in tables and figures.")
    best_known: Number | None = Field(default=None, description="The best value known.")
    capacity: Number | None = Field(default=None, description="The capacity of a knapsack file.")

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        if [self.instance, self.file, self.python].count(None) != 2:
            raise InputError("needs exactly one of the keys instance, file and python")
        if self.python is not None and self.capacity is not None:
            raise KeyedInputError("capacity is for knapsack files only", "capacity")
        return self


def _entry(value: object) -> object:
    if isinstance(value, dict):
        return value
    reference = read_line(value)
    if ".py:" in reference:
        raise InputError(f"an own problem runs code, so write it as {{python: {reference}}}")
    return {"instance": reference}


class StopSection(Section):
    generations: Generations | None = Field(
        default=None, description="The most generations of a run."
    )
    evaluations: Evaluations | None = Field(
        default=None, description="The most evaluations of a run."
    )
    seconds: Seconds | None = Field(default=None, description="The longest time of a run.")
    target: Target = Field(default="best-known", description="The value that ends a run early.")

    @model_validator(mode="after")
    def _check_end(self) -> Self:
        if (self.generations, self.evaluations, self.seconds) == (None, None, None):
            raise InputError("needs generations, evaluations or seconds: a run may miss its target")
        return self


class TableSection(Section):
    layout: Annotated[Layout, BeforeValidator(_read_layout)] = Field(
        default="found-and-generation", description="The columns of the main table."
    )
    published: Line | None = Field(
        default=None, description="A CSV file of figures to compare with."
    )


class ExpectRule(Section):
    instance: Label | None = Field(default=None, description="Apply to this instance only.")
    variant: Label | None = Field(default=None, description="Apply to this variant or sweep only.")
    min_hit_rate: Probability | None = Field(
        default=None, description="The least share of runs that hit."
    )
    max_mean_gap_percent: Number | None = Field(
        default=None, description="The largest mean gap to the best-known value."
    )

    @model_validator(mode="after")
    def _check_demand(self) -> Self:
        if self.min_hit_rate is None and self.max_mean_gap_percent is None:
            raise InputError("needs min_hit_rate or max_mean_gap_percent")
        return self


class Spec(Section):
    name: Label | None = Field(default=None, description="Results go to results/<name>.")
    instances: Annotated[
        list[Annotated[InstanceEntry, BeforeValidator(_entry)]], BeforeValidator(_listed)
    ] = Field(min_length=1, description="The problems to solve.")
    runs: Annotated[int, RUNS] = Field(
        default=30, description="Runs of each variant on each instance."
    )
    seed: Annotated[int, SEED] = Field(default=1, description="The master seed.")
    stop: StopSection = Field(description="A run ends at whichever comes first.")
    defaults: dict[str, Any] | None = Field(default=None, description="Shared by all variants.")
    variants: dict[Label, dict[str, Any] | None] = Field(
        min_length=1, description="Parameters by label. A list of values sweeps."
    )
    table: TableSection = Field(default=TableSection(), description="The shape of the tables.")
    expect: Annotated[list[ExpectRule], BeforeValidator(_listed)] = Field(
        default=[], description="What the results must achieve for exit status 0."
    )
