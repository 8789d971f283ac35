"""Finding a square matrix and its labels among titles and notes."""

from dataclasses import dataclass
from itertools import islice

from dde_cli.errors import InputError
from dde_cli.instances.formats.numbers import check_size
from dde_cli.instances.formats.spreadsheet.cells import (
    Row,
    is_filler,
    is_number,
    is_text,
    refuse_totals,
)

LIST_ADVICE = (
    "a list needs a header that names its columns: "
    "x and y, latitude and longitude, or value and weight"
)
_CELLS_SAMPLED = 12


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    row_labels: list[str] | None  # If there are any, they are each row's first cell.
    header: Row | None
    column_labels: list[str] | None

    def numbers(self, row: Row) -> list[str]:
        """The row's cells without its label, one per place."""
        cells = row.cells[1:] if self.row_labels else row.cells
        return cells + [""] * (len(self.rows) - len(cells))


def find_grid(sheet_rows: list[Row]) -> Grid:
    header, rows = _header_and_body(sheet_rows)
    if _starts_with_size(rows):
        rows = rows[1:]
    if _starts_with_numbered_header(rows):
        header, *rows = rows
    size, width = len(rows), max(row.width for row in rows)
    firsts = [row.cell(0) for row in rows]
    labelled = _are_labels(firsts, header, width)
    columns = width - labelled
    # A triangle with a blank diagonal leaves the last column empty.
    if columns not in (size, size - 1):
        cause = f"a distance matrix must be square, but this has {size} rows of {columns} numbers"
        if size > columns:
            raise rows[0].error(f"{cause}; {LIST_ADVICE}")
        raise next(row for row in rows if row.width == width).error(cause)
    check_size(size, "places", rows[0].line)

    column_labels = None
    if header and header.width in (size, size + labelled):
        column_labels = header.cells[-size:]
    elif header and (firsts[0] in header.cells if labelled else header.width == size + 1):
        labels = header.width - labelled
        raise header.error(f"{labels} labels stand above {size} rows; {LIST_ADVICE}")
    refuse_totals(rows[-1], (firsts if labelled else column_labels or firsts)[-1])
    return Grid(rows, firsts if labelled else None, header, column_labels)


def _header_and_body(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    numeric = [index for index, row in enumerate(rows) if _holds_numbers(row)]
    if not numeric:
        raise InputError(
            "found no rows of plain numbers; expected a square distance matrix, a list of places "
            "or items, or a TSPLIB, QAPLIB or flow shop file"
        )
    widest = max((rows[index] for index in numeric), key=lambda row: row.width)
    width = widest.width
    # A short row such as "Updated, 2024" is a title or a note.
    shortest = width - 1 if is_text(widest.cell(0)) else width
    numeric = [i for i in numeric if rows[i].width >= shortest or not is_text(rows[i].cell(0))]
    start, end = numeric[0], numeric[-1] + 1
    above = [i for i in range(start) if _could_be_header(rows[i], width)]
    if not above:
        return None, rows[start:end]
    header = rows[above[-1]]
    # The short rows of a triangle are known by their labels.
    labels = set(header.cells) - {""}
    below = range(above[-1] + 1, len(rows))
    return header, [rows[i] for i in below if start <= i < end or rows[i].cell(0) in labels]


def _could_be_header(row: Row, width: int) -> bool:
    return row.width > 1 and row.width >= width - 1 and not _holds_numbers(row)


def _holds_numbers(row: Row) -> bool:
    first, *rest = row.cells
    cells = list(islice(filter(None, rest), _CELLS_SAMPLED)) or [first]
    return 2 * sum(map(is_text, cells)) < len(cells) + is_number(first)


def _starts_with_size(rows: list[Row]) -> bool:
    """Whether the first row only counts the full rows below it."""
    size = len(rows) - 1
    return size > 1 and rows[0].packed == str(size) and rows[1].width >= size


def _starts_with_numbered_header(rows: list[Row]) -> bool:
    """Whether the first row names the places, although it holds numbers."""
    top, below = rows[0].cells, rows[1:]
    if not below:
        return False
    corner, firsts = top[0], [row.cell(0) for row in below]
    width = max(row.width for row in below)
    if top[1:] == firsts:
        # A symmetric matrix repeats its first row in its first column too.
        if any(map(is_text, top)):
            return True
        if is_filler(corner) and corner != below[0].cell(1):
            return True
        if is_filler(corner) and len(below) > 1 and _is_numbering(firsts):
            raise rows[0].error(
                "this row could be distances or the numbers of the places; "
                "write 0 on the diagonal, or a word in the top left cell if they are labels"
            )
        return False
    if len(below) == width == len(top):
        return _is_numbering(top) or (is_text(corner) and not any(map(is_text, firsts)))
    if len(below) == width - 1:
        names_below = all(not is_number(cell) for cell in firsts[1:]) and is_text(firsts[-1])
        return top == firsts or (names_below and _is_numbering(top[1:]))
    return False


def _are_labels(firsts: list[str], header: Row | None, width: int) -> bool:
    size, texts = len(firsts), sum(map(is_text, firsts))
    if header and header.cells[-size:] == firsts:
        return True
    if width == size + 1:
        return texts > 0 or _is_numbering(firsts)
    return 2 * texts > size


def _is_numbering(cells: list[str]) -> bool:
    numbers = [str(number) for number in range(len(cells) + 1)]
    return len(cells) > 1 and cells in (numbers[:-1], numbers[1:])
