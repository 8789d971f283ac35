"""Tables for the terminal. They are laid out here since rich has no spanning headings."""

from itertools import zip_longest

from rich.cells import cell_len, chop_cells
from rich.console import Console
from rich.text import Text

from dde_cli.report.tables.model import Entry, Table
from dde_cli.report.wording import printable

_GAP = 2
_NARROWEST_LABEL = 10


def print_table(shapes: list[Table], console: Console) -> None:
    """Prints the first shape that fits. In the last, labels fold; numbers are never cut."""
    for table in shapes:
        columns = [_column(table, index) for index in range(len(table.columns))]
        widths = _widths(table, columns)
        if _total(widths) <= console.width:
            break
    _narrow_labels(table, widths, console.width)

    rule = Text("─" * _total(widths), style="dim")
    headings, *rows = (_lines(table, row, widths) for row in zip(*columns, strict=True))
    lines = [rule, *([_group_line(table, widths)] if table.grouped else []), *headings, rule]
    for index, row in enumerate(rows):
        lines += [Text(), *row] if table.starts_block(index) else row
    for line in (Text(printable(table.title), style="bold"), Text("\n").join([*lines, rule])):
        console.print(_encodable(line, console), soft_wrap=True)
    for note in table.notes:
        console.print(_encodable(Text(printable(note)), console))


def _column(table: Table, index: int) -> list[Text]:
    """The heading and then the entries, lined up on the ±."""
    entries = table.entries(index)
    tails = [_tail(entry) for entry in entries]
    room = max(map(len, tails), default=0)
    texts = [
        Text(printable(entry.text) + tail.ljust(room), style="bold" if entry.best else "")
        for entry, tail in zip(entries, tails, strict=True)
    ]
    return [Text(printable(table.columns[index].heading)), *texts]


def _tail(entry: Entry) -> str:
    return (f"±{entry.spread}" if entry.spread else "") + entry.mark


def _widths(table: Table, columns: list[list[Text]]) -> list[int]:
    widths = [max(text.cell_len for text in column) for column in columns]
    for group, span in table.groups():
        shortfall = cell_len(printable(group)) - _total(widths[span.start : span.stop])
        widths[span.start] += max(0, shortfall)
    return widths


def _narrow_labels(table: Table, widths: list[int], room: int) -> None:
    labels = [index for index, column in enumerate(table.columns) if not column.numeric]
    while _total(widths) > room:
        widest = max(labels, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_LABEL:
            return
        widths[widest] -= 1


def _total(widths: list[int]) -> int:
    return sum(widths) + _GAP * (len(widths) - 1)


def _group_line(table: Table, widths: list[int]) -> Text:
    parts = []
    for group, span in table.groups():
        width = _total(widths[span.start : span.stop])
        part = Text(printable(group), style="bold")
        if len(span) > 1 and group and part.cell_len + 2 < width:
            part.pad(1)
            part.align("center", width, "─")
        else:
            part.align("right", width)
        parts.append(part)
    return Text(" " * _GAP).join(parts)


def _lines(table: Table, row: tuple[Text, ...], widths: list[int]) -> list[Text]:
    folded = [chop_cells(text.plain, width) for text, width in zip(row, widths, strict=True)]
    lines = []
    for pieces in zip_longest(*folded, fillvalue=""):
        parts = [Text(piece, style=text.style) for piece, text in zip(pieces, row, strict=True)]
        for part, column, width in zip(parts, table.columns, widths, strict=True):
            part.align("right" if column.numeric else "left", width)
        line = Text(" " * _GAP).join(parts)
        line.rstrip()
        lines.append(line)
    return lines


def _encodable(text: Text, console: Console) -> Text:
    """A stream that is not UTF-8 gets stand-ins of the same length for what it cannot carry."""
    if console.options.ascii_only:
        simpler = text.plain.translate(str.maketrans("─–†", "--*"))
        text.plain = simpler.encode(console.encoding, "replace").decode(console.encoding)
    return text
