"""Tables as people save them: a distance matrix, or a list of edges, of places or of items."""

from collections.abc import Callable
from functools import partial

from dde_cli.errors import InputError
from dde_cli.instances.formats.ranking import Evidence, Reading
from dde_cli.instances.formats.source import Source
from dde_cli.instances.formats.spreadsheet.lists import edges, items, places
from dde_cli.instances.formats.spreadsheet.lists.columns import Columns, find_columns
from dde_cli.instances.formats.spreadsheet.matrix import matrix_evidence, read_matrix
from dde_cli.instances.formats.spreadsheet.sheet import Sheet, read_sheet
from dde_cli.problems import Problem

__all__ = ["readings", "sheet_readings"]

_MATRIX = ("a distance matrix", "--as matrix")


def readings(source: Source) -> list[Reading[Problem]]:
    try:
        sheet = read_sheet(source.text)
    except InputError as error:
        flag = f"--as {source.options.read_as or 'matrix'}"
        return [Reading("a table", flag, Evidence.UNTRIED, partial(_raise, error))]
    return sheet_readings(sheet, source)


def sheet_readings(sheet: Sheet, source: Source) -> list[Reading[Problem]]:
    """Headings are clear evidence, unless they fit two kinds of list."""
    insisted = source.options.read_as
    goods = _found(lambda: find_columns(sheet, items.HEADINGS))
    points = _found(lambda: places.find_places(sheet))
    roads = _found(lambda: edges.find_edges(sheet))
    has_capacity = isinstance(goods, Columns) and (
        source.options.capacity is not None or items.states_capacity(goods)
    )
    lists = [
        ("a knapsack", "knapsack", goods, items.read_items, items.without_header),
        ("a list of places", "places", points, places.read_places, places.without_header),
        ("an edge list", "arcs" if insisted == "arcs" else "edges", roads, edges.read_edges,
         edges.without_header),
    ]  # fmt: skip
    # What lacks something, such as a capacity, yields to what is whole.
    is_whole = [has_capacity, isinstance(points, Columns), isinstance(roads, Columns)]
    if not any(is_whole):
        first = next((each for each in (goods, points, roads) if each is not None), None)
        is_whole = [first is not None and each is first for each in (goods, points, roads)]
    found: list[Reading[Problem]] = []
    for (what, kind, columns, read, assume), whole in zip(lists, is_whole, strict=True):
        evidence = Evidence.UNTRIED
        if whole and not insisted:
            best = Evidence.CLEAR if sum(is_whole) == 1 else Evidence.LIKELY
            evidence = Evidence.POSSIBLE if found else best
        if whole or kind == insisted:
            reader = partial(_read_list, columns, partial(assume, sheet), read, source)
            found.append(Reading(what, f"--as {kind}", evidence, reader))
    matrix = partial(read_matrix, sheet, source)
    return [*found, Reading(*_MATRIX, matrix_evidence(sheet, source), matrix)]


def _found(find: Callable[[], Columns | None]) -> Columns | InputError | None:
    """A fault in one kind of list matters only if that kind is chosen."""
    try:
        return find()
    except InputError as error:
        return error


def _read_list(
    columns: Columns | InputError | None,
    assume: Callable[[], Columns],
    read: Callable[[Columns, Source], Problem],
    source: Source,
) -> Problem:
    if isinstance(columns, InputError):
        raise columns
    return read(columns or assume(), source)


def _raise(error: InputError) -> Problem:
    raise error
