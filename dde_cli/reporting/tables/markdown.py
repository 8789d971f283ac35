"""Tables as GitHub-flavoured Markdown, padded so that the source reads well too."""

import re

from rich.cells import cell_len

from dde_cli.reporting.tables.model import Entry, Table, first_fitting
from dde_cli.reporting.wording import printable

_WIDEST = 140
_MARKUP = re.compile(r"[\\`*_\[\]<>|&$~#]")


def to_markdown(shapes: list[Table]) -> str:
    table = first_fitting(shapes, _WIDEST)
    columns = [_column(table, index) for index in range(len(table.columns))]
    grid = "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))
    return "\n\n".join([f"### {_escape(table.title)}", grid, *map(_escape, table.notes)]) + "\n"


def _column(table: Table, index: int) -> list[str]:
    column = table.columns[index]
    # Markdown has no spanning headings.
    heading = f"{column.group} {column.heading.lower()}" if column.group else column.heading
    texts = [_escape(heading), *map(_entry, table.entries(index))]
    width = max(3, *map(cell_len, texts))
    gaps = [" " * (width - cell_len(text)) for text in texts]
    padded = [g + t if column.numeric else t + g for g, t in zip(gaps, texts, strict=True)]
    rule = "-" * (width - 1) + (":" if column.numeric else "-")
    return [padded[0], rule, *padded[1:]]


def _entry(entry: Entry) -> str:
    text = _escape(str(entry))
    return f"**{text}**" if entry.best else text


def _escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text))
