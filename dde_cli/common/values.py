"""The kinds of value in a spec, each read from its text as the writer meant it."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema
from pydantic_core import core_schema

from dde_cli.common.names import match_name
from dde_cli.errors import InputError, KeyedInputError

_DECIMAL = re.compile(r"[-+]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_LONGEST_NUMBER = 100
_LONGEST_LABEL = 200
_LARGEST_IN_JSON = 2**53
_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")


def as_number(value: object) -> int | float | None:
    """`1e5`, `100_000` and `100000.0` are one integer, and `010` is ten."""
    text = str(value).strip()
    if len(text) > _LONGEST_NUMBER or not _DECIMAL.fullmatch(text) or math.isinf(float(text)):
        return None
    exact = Decimal(text)
    return int(exact) if exact == int(exact) and abs(exact) < 2**64 else float(exact)


def shown(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a mapping"
    return "blank" if value is None else repr(str(value)[:_LONGEST_LABEL])


def known_keys(mapping: object, keys: Collection[str]) -> dict[str, Any]:
    """The mapping, with its keys spelled as in `keys`."""
    if not isinstance(mapping, dict):
        raise InputError(f"must be a mapping of keys ({', '.join(keys)}), not {shown(mapping)}")
    respelled = {}
    for written, value in mapping.items():
        try:
            key = choose(written, keys, "key")
        except InputError as error:
            raise KeyedInputError(error.cause, written) from None
        if key in respelled:
            raise KeyedInputError(f"{written!r} repeats the key {key!r}", written)
        respelled[key] = value
    return respelled


@dataclass(frozen=True)
class Range:
    """The numbers that a setting may take. It also serves as a pydantic annotation."""

    least: float
    most: float = math.inf
    whole: bool = False
    excludes_least: bool = False

    def check(self, value: object, name: str = "") -> Any:
        found = as_number(value)
        if found is None or found not in self:
            written = shown(value) if found is None else value
            raise InputError(f"{name} must be {self}, not {written}".lstrip())
        return found

    def __contains__(self, number: float) -> bool:
        return (
            self.least <= number <= self.most
            and not (self.excludes_least and number == self.least)
            and (isinstance(number, int) or not self.whole)
        )

    def __str__(self) -> str:
        start = f"{'above' if self.excludes_least else 'from'} {self.least:,}"
        end = f" to {self.most:,}" if self.most < math.inf else ""
        return f"{'a whole number' if self.whole else 'a number'} {start}{end}"

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.no_info_before_validator_function(self.check, handler(source))

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return self.schema

    @property
    def schema(self) -> dict[str, Any]:
        return {
            "type": "integer" if self.whole else "number",
            "exclusiveMinimum" if self.excludes_least else "minimum": self.least,
        } | ({"maximum": self.most} if self.most <= _LARGEST_IN_JSON else {})


def read_number(value: object) -> int | float:
    if (found := as_number(value)) is None:
        raise InputError(f"must be a number, not {shown(value)}")
    return found


def one_of(choices: Iterable[str], what: str) -> tuple[Any, Any]:
    """Pydantic annotations for a name that may be written in any of its spellings."""
    names = list(choices)
    check = BeforeValidator(lambda name: match_name(str(name), names, what))
    return check, WithJsonSchema({"type": "string", "enum": names})


def printable(text: str) -> str:
    return "".join(" " if unicodedata.category(c) in _UNPRINTABLE else c for c in text)


def read_line(value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"must be text, not {shown(value)}")
    if printable(value) != value:
        raise InputError(f"must be one line without control characters, not {shown(value)}")
    return value


def read_label(value: object) -> str:
    if len(label := read_line(value)) > _LONGEST_LABEL:
        raise InputError(f"must have at most {_LONGEST_LABEL} characters")
    return label


def choose(name: str, choices: Collection[str], what: str) -> str:
    """Users' own names may differ only in letter case, so an exact match comes first."""
    return name if name in choices else match_name(name, choices, what)


Line = Annotated[str, PlainValidator(read_line), WithJsonSchema({"type": "string"})]
Label = Annotated[str, PlainValidator(read_label), WithJsonSchema({"type": ["string", "number"]})]
Number = Annotated[int | float, PlainValidator(read_number), WithJsonSchema({"type": "number"})]
Probability = Annotated[float, Range(0, 1)]
