"""One entry of a spec's `instances`."""

from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from dde_cli.common.values import (
    Label,
    Line,
    Number,
    read_line,
)
from dde_cli.errors import InputError, KeyedInputError
from dde_cli.problems import Problem
from dde_cli.spec.section import Section, as_list


def _text_or(kind: type) -> tuple[Any, Any]:
    """A spec from Python may hold the object itself."""
    read = PlainValidator(lambda value: value if isinstance(value, kind) else read_line(value))
    return read, WithJsonSchema({"type": "string"})


class InstanceEntry(Section):
    instance: Annotated[Any, *_text_or(Problem)] | None = Field(
        default=None, description="A catalogue name, a range or a pattern of them, or else a path."
    )
    file: Line | None = Field(
        default=None, description="A path or a pattern, relative to the spec."
    )
    python: Line | None = Field(
        default=None, description="file.py:name of an OwnProblem. This runs code."
    )
    files: Line | None = Field(
        default=None,
        description="A pattern. `python` then names a function from a path to a problem.",
    )
    name: Label | None = Field(default=None, description="The name in tables and figures.")
    group: Label | None = Field(default=None, description="Its row in a table by groups.")
    best_known: Number | None = Field(default=None, description="The best value known.")
    capacity: Number | None = Field(default=None, description="The capacity of a knapsack file.")

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        if [self.instance, self.file, self.python].count(None) != 2:
            raise InputError("needs exactly one of the keys instance, file and python")
        if self.python is not None and self.capacity is not None:
            raise KeyedInputError("capacity is for knapsack files only", "capacity")
        if self.files is not None and self.python is None:
            raise KeyedInputError("files goes with python; for other files, write file", "files")
        return self


def _entry(value: object) -> object:
    if isinstance(value, dict):
        return value
    if isinstance(value, Problem):
        return {"instance": value}
    reference = read_line(value)
    if ".py:" in reference:
        raise InputError(f"an own problem runs code, so write it as {{python: {reference}}}")
    return {"instance": reference}


Instances = Annotated[
    list[Annotated[InstanceEntry, BeforeValidator(_entry)]], BeforeValidator(as_list)
]
