"""The kinds of value in a spec, each read from its text as the writer meant it."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection
from decimal import Decimal
from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from dde_cli.errors import InputError
from dde_cli.names import match_name

_DECIMAL = re.compile(r"[-+]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_LONGEST_NUMBER = 100
_LONGEST_LABEL = 200
_UNPRINTABLE = ("Cc", "Cs", "Zl", "Zp")


class KeyProblem(InputError):
    """Something is wrong with one key of a mapping."""

    def __init__(self, cause: str, key: str) -> None:
        super().__init__(cause)
        self.key = key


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
            key = match_name(written, keys, "key")
        except InputError as error:
            raise KeyProblem(error.cause, written) from None
        if key in respelled:
            raise KeyProblem(f"{written!r} repeats the key {key!r}", written)
        respelled[key] = value
    return respelled


def number(allowed: str, accepts: Callable[[int | float], bool]) -> PlainValidator:
    def read(value: object) -> int | float:
        found = as_number(value)
        if found is None or not accepts(found):
            raise InputError(f"must be {allowed}, not {shown(value)}")
        return found

    return PlainValidator(read)


def whole_number(least: int, most: int) -> PlainValidator:
    allowed = f"a whole number from {least:,} to {most:,}"
    return number(allowed, lambda found: isinstance(found, int) and least <= found <= most)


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
Number = Annotated[
    int | float, number("a number", lambda _: True), WithJsonSchema({"type": "number"})
]
