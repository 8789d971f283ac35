"""Bringing row labels into the first column, from the last or from one of several."""

from collections.abc import Iterable

from dde_cli.instances.formats.spreadsheet.cells import Row, folded, is_number, is_text
from dde_cli.instances.formats.spreadsheet.matrix.first_row import weigh_first_row

_MOST_LABEL_COLUMNS = 4
_ROWS_SAMPLED = 20


def labels_first(rows: list[Row], wanted: str | None) -> tuple[list[Row], int]:
    """The rows with at most one column of labels, at their left; and where that column was."""
    body = [row for row in rows if any(map(is_number, row.cells))]
    if len(body) < 2:
        return rows, 0
    width = max(row.width for row in body)
    last = width - 1
    if wanted != "last-column" and width > 2 and _ends_in_remarks(body, last):
        return [_kept(row, range(last)) if row.width >= width else row for row in rows], 0
    if wanted == "last-column" or (width > 2 and _ends_in_labels(body, width)):
        return [
            _kept(row, [last, *range(last)]) if row.width >= width else row for row in rows
        ], last
    texts = [c for c in range(min(_MOST_LABEL_COLUMNS, last)) if _holds_text(body, c)]
    return (rows, 0) if texts in ([], [0]) else _with_one_label_column(rows, body, texts, width)


def _holds_text(body: list[Row], column: int) -> bool:
    sample = body[-_ROWS_SAMPLED:]
    return sum(is_text(row.cell(column)) for row in sample) > max(1, len(sample) / 2)


def _ends_in_remarks(body: list[Row], last: int) -> bool:
    """Text in the last column is no label if the first column has the labels."""
    if not _holds_text(body, last):
        return False
    labels, distances = weigh_first_row([_kept(row, range(last)) for row in body[-last:]], False)
    return _holds_text(body, 0) or labels > distances


def _ends_in_labels(body: list[Row], width: int) -> bool:
    """Numbers there could be distances or totals, unless the header repeats them."""
    top, *below = body[-width:]
    is_repeated = top.width == width - 1 > 2 and top.cells == [r.cell(width - 1) for r in below]
    return is_repeated or _holds_text(body, width - 1)


def _with_one_label_column(
    rows: list[Row], body: list[Row], texts: list[int], width: int
) -> tuple[list[Row], int]:
    """It is the one that the header repeats, or else the first that holds text."""
    labels = texts[-1] + 1
    body = [row for row in body if is_text(row.cell(texts[-1]))]
    if len(body) == width - labels + 1 and body[0].cells[-1] in body[-1].cells[:labels]:
        del body[0]  # a header of numeric ids
    header = next((row for row in reversed(rows) if row.line < body[0].line), None)
    headings = set(map(folded, header.cells)) if header else set()
    label = next((c for c in range(labels) if folded(body[-1].cell(c)) in headings), texts[0])
    # A title is no header, and a header may begin at the far left with the first place.
    spans_labels = header is not None and header.width > width - labels + 1
    first_line = header.line if header and spans_labels else body[0].line
    order = [label, *range(labels, width + 1)]
    return [_kept(row, order) if row.line >= first_line else row for row in rows], label


def _kept(row: Row, columns: Iterable[int]) -> Row:
    if row.width == 1:
        return row
    cells = row.cells + [""] * row.padding
    return Row.of(row.line, [cells[column] for column in columns if column < len(cells)])
