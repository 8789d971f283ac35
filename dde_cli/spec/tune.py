"""The keys of a spec's `tune` block."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, ValidationError, model_validator

from dde_cli import limits
from dde_cli.common.values import Number, Range, known_keys
from dde_cli.errors import InputError
from dde_cli.spec.instance_entry import Instances
from dde_cli.spec.section import Section
from dde_cli.spec.spec_file import SpecFile, first_fault
from dde_cli.spec.sweeps import ONLY

NOT_TUNABLE = (ONLY, "results")
RANGE_KEYS = ("from", "to", "log", "whole")
_LEAST_RUNS = 50
_LARGEST_END = 1e15  # Optuna holds whole numbers as floats


class RangeSection(Section):
    start: Number = Field(alias="from", description="The least value.")
    to: Number = Field(description="The greatest value.")
    log: bool = Field(default=False, description="Whether ratios count, and not differences.")
    whole: bool | None = Field(
        default=None, description="Whether values are whole. By default the parameter decides."
    )

    @model_validator(mode="before")
    @classmethod
    def _respell_keys(cls, content: object) -> dict[str, Any]:
        return known_keys(content, RANGE_KEYS)

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.start >= self.to:
            raise InputError(f"needs `from` ({self.start}) to be below `to` ({self.to})")
        if max(-self.start, self.to) > _LARGEST_END:
            raise InputError(f"needs ends within ±{_LARGEST_END:.0e}")
        if self.log and self.start <= 0:
            raise InputError(f"is logarithmic, so `from` must be above 0, not {self.start}")
        return self


class TuneSection(Section):
    instances: Instances = Field(min_length=1, description="The problems to train on.")
    runs: Annotated[int, Range(_LEAST_RUNS, limits.PLANNED_RUNS, whole=True)] = Field(
        description="The whole budget."
    )
    variant: dict[str, Any] = Field(
        min_length=1, description="Variant keys. A list is a choice, and {from, to} a range."
    )


def read_tune(file: SpecFile) -> TuneSection:
    if file.spec.tune is None:
        cause = "tune is missing: a block with the training instances, runs and a variant"
        raise file.error(cause, "tune")
    try:
        return TuneSection.model_validate(file.spec.tune)
    except ValidationError as error:
        cause, place = first_fault(error, "tune")
        raise file.error(cause, *place) from None


def for_training(file: SpecFile, tune: TuneSection) -> SpecFile:
    """The spec, with the training instances in place of its own."""
    spec = file.spec.model_copy(update={"instances": tune.instances})
    return replace(file, spec=spec, instances_at=("tune", "instances"))
