"""Rows, and the kinds of thing that their cells hold."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from dde_cli.errors import InputError

# Decoded text never holds this character.
CELL_BREAK = "\0"
GROUP_SPACES = " \u00a0\u202f\u2009'’"

_NUMBER = re.compile(
    rf"[+\-−]?[.,]?[0-9]++(?:[.,][0-9]++|[{GROUP_SPACES}][0-9]{{3}})*+\.?(?:[eE][+-]?[0-9]+)?"
)
_FILLER = re.compile(r"[-–—−]*|[x×∞]|inf|nan|n/?a|null", re.IGNORECASE)
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum:?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    """The cells are packed into one string: apart, a large matrix would fill the memory."""

    line: int
    packed: str

    @classmethod
    def of(cls, line: int, cells: Iterable[str]) -> Self:
        return cls(line, CELL_BREAK.join(map(str.strip, cells)).rstrip(CELL_BREAK))

    @property
    def cells(self) -> list[str]:
        return self.packed.split(CELL_BREAK)

    @property
    def width(self) -> int:
        """The number of cells up to the last that is filled."""
        return self.packed.count(CELL_BREAK) + 1

    @property
    def indent(self) -> int:
        return len(self.packed) - len(self.packed.lstrip(CELL_BREAK))

    def cell(self, column: int) -> str:
        cells = self.packed.split(CELL_BREAK, column + 1)
        return cells[column] if column < len(cells) else ""

    def shifted_left(self, columns: int) -> "Row":
        return Row(self.line, self.packed[min(columns, self.indent) :])

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)


def is_number(cell: str) -> bool:
    """In any notation."""
    return bool(_NUMBER.fullmatch(cell))


def is_filler(cell: str) -> bool:
    """Blank, or one of the marks that people put where no number belongs."""
    return bool(_FILLER.fullmatch(cell))


def is_text(cell: str) -> bool:
    return not is_number(cell) and not is_filler(cell)


def is_filler_or_zero(cell: str) -> bool:
    return is_filler(cell) or not cell.partition("e")[0].strip("0.,")


def refuse_totals(row: Row, label: str) -> None:
    if _TOTAL.fullmatch(label):
        raise row.error(f"{label!r} looks like a row of totals; remove it, or rename it")
