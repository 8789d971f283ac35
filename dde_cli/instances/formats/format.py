"""What a file format provides."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from dde_cli.problems import Problem


class Fit(IntEnum):
    """How well a text suits a format."""

    NONE = 0
    BY_SHAPE = 1  # It has the right amount of numbers.
    BY_MARKS = 2  # It has keywords, or a pattern that is no accident.


@dataclass(frozen=True)
class InstanceText:
    text: str
    path: Path
    capacity: int | float | None


@dataclass(frozen=True)
class Format:
    """`read` raises `InputError` with a cause and a line; its caller adds the file."""

    name: str
    suffixes: tuple[str, ...]
    fit: Callable[[str], Fit]
    read: Callable[[InstanceText], Problem]
