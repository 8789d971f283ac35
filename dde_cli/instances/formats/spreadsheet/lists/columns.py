"""Lists with a header row: a place or an item on each row below it."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from dde_cli.errors import InputError
from dde_cli.instances.formats.numbers import quoted
from dde_cli.instances.formats.spreadsheet.cells import (
    Row,
    is_filler_or_zero,
    is_number,
    is_text,
    refuse_totals,
)
from dde_cli.instances.formats.spreadsheet.lists.header import has_spare_headings, regrouped
from dde_cli.instances.formats.spreadsheet.sheet import Sheet

# The spellings of one column's heading.
Heading = tuple[str, ...]

_NAME_HEADINGS = ("name", "label", "place", "item", "city", "town", "location", "stop")
_NUMBER_HEADINGS = ("id", "node", "no", "nr", "number", "idx", "index")
MOST_TITLE_ROWS = 50


@dataclass(frozen=True)
class Columns:
    sheet: Sheet
    titles: list[Row]
    header: Row
    records: list[Row]
    positions: list[int]  # Of the headings that were looked for.

    def others(self) -> list[int]:
        return [column for column in range(self.header.width) if column not in self.positions]

    def numbers(self) -> list[Row]:
        """The records, with only the cells under the headings that were looked for."""
        if not self.records:
            raise self.header.error("there is nothing below this header")
        headings = self.header.cells
        for record in self.records:
            if record.width > len(headings):
                raise record.error(
                    f"{record.width} cells, but the header has {len(headings)}; "
                    f"put quotes around any cell that contains {self.sheet.delimiter!r}"
                )
            for position in self.positions:
                if not record.cell(position):
                    raise record.error(f"there is nothing under {quoted(headings[position])}")
        return [Row.of(row.line, map(row.cell, self.positions)) for row in self.records]

    def names(self) -> list[str] | None:
        """From a column headed as names, or else of text, or else of identifying numbers."""
        headings = self.header.cells
        others = self.others()
        ranked = [
            *(c for name in _NAME_HEADINGS for c in others if words_of(headings[c]) == [name]),
            *(c for c in others if "name" in words_of(headings[c])),
            *(c for c in others if is_text(self.records[0].cell(c))),
            *(c for c in others if is_identifier(headings[c])),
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
    for index, row in enumerate(sheet.rows[:MOST_TITLE_ROWS]):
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
    header = regrouped(header, records, sheet)
    positions = [p for heading in headings if (p := find_column(header, heading)) is not None]
    is_safe = len(set(positions)) == len(headings) and (
        max(positions) <= len(headings) or not has_spare_headings(header, records, sheet)
    )
    if not is_safe:
        raise header.error(
            "there are more headings than columns, so they cannot be matched; "
            "write each heading as one word, or separate the cells with commas"
        )
    return Columns(sheet, sheet.rows[:start], header, records, positions)


def assumed_columns(
    sheet: Sheet, layouts: Mapping[int, Sequence[str]], wanted: Sequence[str]
) -> Columns:
    """For a list of a known kind without known headings. `layouts` are by number of columns."""
    width = max((row.width for row in sheet.rows), default=0)
    full = (i for i, row in enumerate(sheet.rows) if row.width == width)
    start = next((i for i in full if is_number(sheet.rows[i].cell(width - 1))), None)
    if start is None or width not in layouts:
        expected = " or ".join(f"({', '.join(layout)})" for layout in layouts.values())
        raise InputError(f"without known headings, the columns must be {expected}")
    header = Row.of(sheet.rows[start].line, layouts[width])
    positions = [layouts[width].index(heading) for heading in wanted]
    return Columns(sheet, sheet.rows[:start], header, sheet.rows[start:], positions)


def is_identifier(heading: str) -> bool:
    words = words_of(heading)
    return bool(set(words) & set(_NUMBER_HEADINGS)) and "of" not in words


def find_column(header: Row, heading: Heading) -> int | None:
    columns = _matching(header, heading)
    if len(columns) > 1:
        first, second = (quoted(header.cell(column)) for column in columns[:2])
        raise header.error(f"both {first} and {second} could be the {heading[0]}; rename one")
    return columns[0] if columns else None


def _matching(row: Row, spellings: Collection[str]) -> list[int]:
    """Columns with just this heading, or failing that with more words, as in `weight_kg`."""
    words = [words_of(cell) for cell in row.cells]
    partly = [column for column, found in enumerate(words) if set(found) & set(spellings)]
    return [column for column in partly if len(words[column]) == 1] or partly


def words_of(heading: str) -> list[str]:
    without_unit = re.split(r"[(\[]", heading, maxsplit=1)[0]
    return re.findall(r"[^\W_]+", without_unit.casefold())


def _labels_a_matrix(header: Row, records: list[Row]) -> bool:
    """Places can be called X and Y, or Long Beach and Da Lat."""
    if len(records) < 2:
        return False
    labels = header.cells[-len(records) :]
    firsts = [row.cell(0) for row in records[: header.width + 1]]
    if (len(labels) == len(records) and sorted(labels) == sorted(firsts)) or (
        len(firsts) > 3 and {*firsts[:3]} <= {*labels} - {""}
    ):
        return True
    diagonal = [row.cell(i) for i, row in enumerate(records[: header.width])]
    is_sentinel = len(set(diagonal)) == 1 and len(diagonal[0]) > 2
    is_square = len(records) == header.width > 3
    return is_square and (is_sentinel or all(map(is_filler_or_zero, diagonal)))
