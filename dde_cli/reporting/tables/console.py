"""Tables for the terminal. They are laid out here since rich has no spanning headings."""

from collections.abc import Iterator
from itertools import product, zip_longest

from rich.cells import chop_cells
from rich.console import Console
from rich.text import Text

from dde_cli.common.stand_ins import STAND_INS
from dde_cli.reporting.tables.model import Table
from dde_cli.reporting.wording import printable

_GAPS = (2, 1)
_NARROWEST_LABEL = 10


def print_table(shapes: list[Table], console: Console) -> None:
    """Prints the first shape that fits. In the last, labels fold; numbers are never cut."""
    for table, gap in product(shapes, _GAPS):
        layout = _Layout(table, gap, console.encoding)
        if layout.width() <= console.width:
            break
    layout.narrow_labels(console.width)
    console.print(layout.text(table.title, bold=True))
    console.print(Text("\n").join(layout.lines()), soft_wrap=True)
    for note in table.notes:
        console.print(layout.text(note))


class _Layout:
    def __init__(self, table: Table, gap: int, encoding: str) -> None:
        self.table, self.gap, self.encoding = table, gap, encoding
        self.columns = [self._column(index) for index in range(len(table.columns))]
        self.widths = [max(text.cell_len for text in column) for column in self.columns]
        for group, span in table.groups():
            self.widths[span.start] += max(0, self.text(group).cell_len - self.width(span))

    def text(self, words: str, bold: bool = False) -> Text:
        """Stand-ins go in before the columns are measured, since they may be wider."""
        carried = printable(words).encode(self.encoding, STAND_INS)
        return Text(carried.decode(self.encoding), style="bold" if bold else "")

    def width(self, span: range | None = None) -> int:
        return sum(self.widths[i] + self.gap for i in span or range(len(self.widths))) - self.gap

    def narrow_labels(self, room: int) -> None:
        labels = [index for index, column in enumerate(self.table.columns) if not column.numeric]
        while self.width() > room:
            widest = max(labels, key=self.widths.__getitem__)
            if self.widths[widest] <= _NARROWEST_LABEL:
                return
            self.widths[widest] -= 1

    def lines(self) -> Iterator[Text]:
        rule = self.text("─" * self.width())
        rule.stylize("dim")
        headings, *rows = zip(*self.columns, strict=True)
        yield rule
        if self.table.grouped:
            yield self._joined([self._group(*group) for group in self.table.groups()])
        yield from self._folded(headings)
        yield rule
        for index, row in enumerate(rows):
            if index in self.table.block_starts:
                yield Text()
            yield from self._folded(row)
        yield rule

    def _column(self, index: int) -> list[Text]:
        """The heading and then the entries, lined up on the ±."""
        entries = self.table.entries(index)
        tails = [self.text(f"±{e.spread}" * bool(e.spread) + e.mark).plain for e in entries]
        room = max(map(len, tails), default=0)
        texts = [
            self.text(entry.text + tail.ljust(room), bold=entry.best)
            for entry, tail in zip(entries, tails, strict=True)
        ]
        return [self.text(self.table.columns[index].heading), *texts]

    def _group(self, group: str, span: range) -> Text:
        text = self.text(group, bold=True)
        if group and text.cell_len + 2 < self.width(span):
            text.pad(1)
            text.align("center", self.width(span), self.text("─").plain)
        else:
            text.align("right", self.width(span))
        return text

    def _folded(self, row: tuple[Text, ...]) -> Iterator[Text]:
        folds = map(chop_cells, (text.plain for text in row), self.widths)
        for pieces in zip_longest(*folds, fillvalue=""):
            parts = [Text(piece, style=text.style) for piece, text in zip(pieces, row, strict=True)]
            for part, column, width in zip(parts, self.table.columns, self.widths, strict=True):
                part.align("right" if column.numeric else "left", width)
            yield self._joined(parts)

    def _joined(self, parts: list[Text]) -> Text:
        line = Text(" " * self.gap).join(parts)
        line.rstrip()
        return line
