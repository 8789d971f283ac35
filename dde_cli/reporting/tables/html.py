"""Tables as HTML fragments for report.html."""

from markupsafe import Markup

from dde_cli.reporting.tables.model import Column, Entry, Table, first_fitting
from dde_cli.reporting.wording import printable

_WIDEST = 140
_ROWS_IN_VIEW = 30


def to_html(shapes: list[Table]) -> Markup:
    table = first_fitting(shapes, _WIDEST)
    head = [_row([_cell("th", column, Entry(column.heading)) for column in table.columns])]
    if table.grouped:
        head.insert(0, _row([_group(group, len(span)) for group, span in table.groups()]))
    body = [
        _row(
            [_cell("td", column, entry) for column, entry in zip(table.columns, row, strict=True)],
            starts_block=index in table.block_starts,
        )
        for index, row in enumerate(table.rows)
    ]
    hint = [f"The table has {len(body):,} rows, and scrolls."] * (len(body) > _ROWS_IN_VIEW)
    notes = [Markup('<p class="note">{}</p>').format(printable(n)) for n in hint + table.notes]
    return Markup(
        '<div class="scroll" tabindex="0" role="region" aria-label="{}">'
        "<table><thead>{}</thead>\n<tbody>{}</tbody></table></div>\n{}"
    ).format(printable(table.title), *map(Markup("\n").join, (head, body, notes)))


def _row(cells: list[Markup], starts_block: bool = False) -> Markup:
    opening = Markup('<tr class="block">' if starts_block else "<tr>")
    return opening + Markup().join(cells) + Markup("</tr>")


def _group(group: str, span: int) -> Markup:
    style = Markup(' class="group"' if group else "")
    return Markup('<th colspan="{}"{}>{}</th>').format(span, style, printable(group))


def _cell(tag: str, column: Column, entry: Entry) -> Markup:
    content = Markup("<b>{}</b>" if entry.best else "{}").format(
        printable(str(entry).removesuffix(entry.mark))
    )
    if entry.mark:
        content += Markup("<sup>{}</sup>").format(entry.mark)
    if column.numeric:
        return Markup("<{0}>{1}</{0}>").format(tag, content)
    return Markup('<{0} class="text"><span>{1}</span></{0}>').format(tag, content)
