"""Whether a first row of numbers holds distances, or the ids of the places."""

from itertools import combinations

from dde_cli.instances.formats.ranking import Evidence
from dde_cli.instances.formats.spreadsheet.cells import (
    Row,
    folded,
    is_filler,
    is_number,
    is_numbering,
    is_plain,
    is_text,
    is_whole,
)

# The evidence for labels, and for distances.
Verdict = tuple[Evidence, Evidence]

_LABELS = (Evidence.CLEAR, Evidence.NONE)
_LIKELY_LABELS = (Evidence.LIKELY, Evidence.POSSIBLE)
_EITHER = (Evidence.POSSIBLE, Evidence.POSSIBLE)
_LIKELY_DISTANCES = (Evidence.POSSIBLE, Evidence.LIKELY)
_DISTANCES = (Evidence.NONE, Evidence.CLEAR)
_PLACES_SAMPLED = 20
# From this length on, a first row that counts 1, 2, 3 and so on is hardly chance.
_LONG_NUMBERING = 8
# Nor is a short one that counts 101, 102, 103, 104.
_LEAST_SERIAL = 100


def weigh_first_row(rows: list[Row], is_below_header: bool) -> Verdict:
    top, below = rows[0].cells, rows[1:]
    if not below:
        return _DISTANCES
    corner, firsts = top[0], [row.cell(0) for row in below]
    width = max(row.width for row in below)
    if top[1:] == firsts:
        # A symmetric matrix repeats its first row in its first column too.
        if any(map(is_text, top)) or (is_filler(corner) and corner != below[0].cell(1)):
            return _LABELS
        if is_filler(corner) and is_numbering(firsts):
            return _EITHER
    elif len(below) == width == len(top):
        has_word = is_text(corner) and not any(map(is_text, firsts))
        return _LABELS if is_numbering(top) or has_word else _DISTANCES
    elif len(below) == width - 1:
        names_below = all(not is_number(cell) for cell in firsts[1:]) and is_text(firsts[-1])
        if top == firsts or (len(top) == len(below) and _are_same_ids(top, firsts)):
            return _LABELS
        if names_below and (is_numbering(top[1:]) or (not corner and _are_ids(top[1:]))):
            return _LABELS
    is_framed = len(top) == len(rows) > 2 and _are_ids(top[1:]) and _are_ids(firsts)
    return _weigh_frame(top, below) if is_framed and not is_below_header else _DISTANCES


def _weigh_frame(top: list[str], below: list[Row]) -> Verdict:
    """The first row and the first column both hold distinct whole numbers."""
    corner, ids, firsts = top[0], top[1:], [row.cell(0) for row in below]
    diagonal = [row.cell(i) for i, row in enumerate(below, 1)]
    are_same = _are_same_ids(ids, firsts)
    if is_text(corner) or (are_same and any(map(_has_leading_zero, ids))):
        return _LABELS
    if are_same and list(map(folded, ids)) != list(map(folded, firsts)):
        columns = {folded(label): column for column, label in enumerate(ids, 1)}
        matched = [row.cell(columns[folded(row.cell(0))]) for row in below]
        if is_plain([corner, *diagonal]):
            return _DISTANCES
        return _LABELS if is_plain(matched) or not corner else _DISTANCES
    if not corner and all(diagonal) and is_plain(diagonal):
        if are_same:
            return _LABELS
        ascend = all(each == sorted(each, key=_value) for each in (ids, firsts))
        return _LIKELY_LABELS if ascend and len(ids) > 2 else _LIKELY_DISTANCES
    if are_same and len(set(diagonal)) == 1 and folded(corner) != folded(diagonal[0]):
        return _LIKELY_LABELS
    if not are_same or len(ids) < 3:
        return _LIKELY_DISTANCES if is_numbering(ids) and is_numbering(firsts) else _DISTANCES
    return _weigh_as_a_place(list(map(_value, ids)), below)


def _weigh_as_a_place(ids: list[int], below: list[Row]) -> Verdict:
    """Ids that are taken for the distances of one more place make impossible triangles."""
    sample = [row.cells[1 : _PLACES_SAMPLED + 1] for row in below[:_PLACES_SAMPLED]]
    pairs = list(combinations(range(len(sample)), 2))
    sides = [
        (ids[i], ids[j], across)
        for i, j in pairs
        if j < len(sample[i]) and (across := _amount(sample[i][j])) is not None
    ]
    is_bent = any(across > a + b for a, b, across in sides)
    broken = sum(across > 2 * (a + b) or abs(a - b) > 2 * across for a, b, across in sides)
    is_absurd = 2 * broken > len(sides)
    if is_numbering(list(map(str, ids))):
        is_proven = is_absurd or (is_bent and len(ids) >= _LONG_NUMBERING)
        return _LIKELY_LABELS if is_proven else _LIKELY_DISTANCES
    if len(ids) > 3 and ids[0] >= _LEAST_SERIAL and ids == list(range(ids[0], ids[0] + len(ids))):
        return _LIKELY_LABELS
    is_remote = bool(sides) and all(min(a, b) > 10 * across for a, b, across in sides)
    is_ascending = ids == sorted(ids) and (is_bent or ids[-1] - ids[0] == len(ids) - 1)
    is_lopsided = any(sample[i][j : j + 1] != sample[j][i : i + 1] for i, j in pairs)
    is_odd = is_absurd or is_remote or is_ascending or is_lopsided
    return _LIKELY_DISTANCES if is_odd else _DISTANCES


def _value(label: str) -> int:
    return int(folded(label))


def _has_leading_zero(label: str) -> bool:
    return len(label) > 1 and label[0] == "0" and is_whole(label)


def _amount(cell: str) -> float | None:
    try:
        return float(cell.replace(",", ".")) if is_number(cell) else None
    except ValueError:
        return None


def _are_ids(cells: list[str]) -> bool:
    ids = list(map(folded, cells))
    return all(map(is_whole, ids)) and len(set(ids)) == len(ids) > 1


def _are_same_ids(columns: list[str], rows: list[str]) -> bool:
    return _are_ids(columns) and sorted(map(folded, columns)) == sorted(map(folded, rows))
