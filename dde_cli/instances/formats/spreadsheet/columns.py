"""Lists with a header row: a place or an item on each row below it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from dde_cli.instances.formats.numbers import quoted
from dde_cli.instances.formats.spreadsheet.cells import (
    Row,
    is_filler_or_zero,
    is_number,
    is_text,
    refuse_totals,
)
from dde_cli.instances.formats.spreadsheet.sheet import Sheet

# The spellings of one column's heading.
Heading = tuple[str, ...]

_NAME_HEADINGS = ("name", "label", "place", "item", "city", "town", "location", "stop")
_NUMBER_HEADINGS = ("id", "node", "no", "nr", "number")
_MOST_TITLE_ROWS = 50


@dataclass(frozen=True)
class Columns:
    titles: list[Row]
    header: Row
    records: list[Row]
    positions: list[int]  # Of the headings that were looked for.
    delimiter: str

    def numbers(self) -> list[Row]:
        """The records, with only the cells under the headings that were looked for."""
        if not self.records:
            raise self.header.error("there is nothing below this header")
        headings = self.header.cells
        for record in self.records:
            if record.width > len(headings):
                raise record.error(
                    f"{record.width} cells, but the header has {len(headings)}; "
                    f"put quotes around any cell that contains {self.delimiter!r}"
                )
            for position in self.positions:
                if not record.cell(position):
                    raise record.error(f"there is nothing under {quoted(headings[position])}")
        return [Row.of(row.line, map(row.cell, self.positions)) for row in self.records]

    def names(self) -> list[str] | None:
        """From a column headed as names, or else of text, or else of identifying numbers."""
        headings = self.header.cells
        others = [column for column in range(len(headings)) if column not in self.positions]
        ranked = [
            *(c for name in _NAME_HEADINGS for c in others if _words(headings[c]) == [name]),
            *(c for c in others if "name" in _words(headings[c])),
            *(c for c in others if is_text(self.records[0].cell(c))),
            *(c for c in others if set(_words(headings[c])) & set(_NUMBER_HEADINGS)),
        ]
        last = self.records[-1]
        for column in (0, *ranked[:1]):
            refuse_totals(last, last.cell(column))
        if not ranked:
            return None
        return [row.cell(ranked[0]) or str(i) for i, row in enumerate(self.records, 1)]


def find_columns(sheet: Sheet, headings: Sequence[Heading]) -> Columns | None:
    """The list whose header has all these headings, if the sheet holds one."""
    start = None
    for index, row in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        if start is not None and any(map(is_number, row.cells)):
            break
        matches = [_matching(row, heading) for heading in headings]
        # A title can mention the headings too, so the last such row is the header.
        if all(matches) and len({columns[0] for columns in matches}) == len(headings):
            start = index
    if start is None:
        return None
    header, records = sheet.rows[start], sheet.rows[start + 1 :]
    if _labels_a_matrix(header, records):
        return None
    positions = [p for heading in headings if (p := find_column(header, heading)) is not None]
    return Columns(sheet.rows[:start], header, records, positions, sheet.delimiter)


def find_column(header: Row, heading: Heading) -> int | None:
    columns = _matching(header, heading)
    if len(columns) > 1:
        first, second = (quoted(header.cell(column)) for column in columns[:2])
        raise header.error(f"both {first} and {second} could be the {heading[0]}; rename one")
    return columns[0] if columns else None


def _matching(row: Row, spellings: Collection[str]) -> list[int]:
    """Columns with just this heading, or failing that with more words, as in `weight_kg`."""
    words = [_words(cell) for cell in row.cells]
    partly = [column for column, found in enumerate(words) if set(found) & set(spellings)]
    return [column for column in partly if len(words[column]) == 1] or partly


def _words(heading: str) -> list[str]:
    without_unit = re.split(r"[(\[]", heading, maxsplit=1)[0]
    return re.findall(r"[^\W_]+", without_unit.casefold())


def _labels_a_matrix(header: Row, records: list[Row]) -> bool:
    """Places can be called X and Y, or Long Beach and Da Lat."""
    labels = header.cells[-len(records) :]
    if len(records) < 2 or len(labels) != len(records):
        return False
    if sorted(labels) == sorted(row.cell(0) for row in records):
        return True
    is_square = len(records) == header.width > 3
    return is_square and all(is_filler_or_zero(row.cell(i)) for i, row in enumerate(records))
