"""Headings that contain spaces, in a file whose cells are set apart by spaces."""

import re

from dde_cli.instances.formats.spreadsheet.cells import Row
from dde_cli.instances.formats.spreadsheet.sheet import Sheet

_WIDE_GAP = re.compile(r"\s{2,}|\t")
_GAP_BUT_NOT_BEFORE_UNIT = re.compile(r"\s++(?![(\[])")
_OFTEN_EMPTY = re.compile(r"(note|comment|remark)s?", re.IGNORECASE)


def regrouped(header: Row, records: list[Row], sheet: Sheet) -> Row:
    """The header with as many cells as the records have, if its spacing shows how."""
    if not has_spare_headings(header, records, sheet):
        return header
    written = sheet.text.split("\n", header.line)[header.line - 1].strip()
    width = max(record.width for record in records)
    for gap in (_WIDE_GAP, _GAP_BUT_NOT_BEFORE_UNIT):
        if len(cells := gap.split(written)) == width:
            return Row.of(header.line, cells)
    return header


def has_spare_headings(header: Row, records: list[Row], sheet: Sheet) -> bool:
    if sheet.delimiter != " " or not records:
        return False
    spare = header.cells[max(record.width for record in records) :]
    return not all(map(_OFTEN_EMPTY.fullmatch, spare))
