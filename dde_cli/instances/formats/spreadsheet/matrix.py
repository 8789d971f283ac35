"""A distance matrix: from the place of each row to the place of each column."""

import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dde_cli.errors import DdeWarning
from dde_cli.instances.formats.numbers import Numbers, joined, quoted
from dde_cli.instances.formats.spreadsheet.cells import Row, is_filler_or_zero, is_number
from dde_cli.instances.formats.spreadsheet.grid import LIST_ADVICE, Grid, find_grid
from dde_cli.instances.formats.spreadsheet.notation import detect_notation
from dde_cli.instances.formats.spreadsheet.sheet import Sheet
from dde_cli.problems import Tour

_BLANKS = frozenset(["", "-", "–", "—"])
# A list of coordinates with this many columns is square by chance if it has as many rows.
_WIDEST_LIST = 3


def read_matrix(sheet: Sheet, path: Path) -> Tour:
    grid = find_grid(sheet.rows)
    size = len(grid.rows)
    order = _column_order(grid)
    numbers = (Row.of(row.line, grid.numbers(row)) for row in grid.rows)
    notation = detect_notation(numbers, sheet.delimiter)

    diagonal, arrays = [], []
    blank = np.zeros((size, size), dtype=bool)
    for i, row in enumerate(grid.rows):
        cells = grid.numbers(row)
        if order:
            cells = [cells[column] for column in order]
        diagonal.append(cells[i])
        cells[i] = "0"
        if not _BLANKS.isdisjoint(cells):
            blank[i] = [cell in _BLANKS for cell in cells]
            cells = ["0" if cell in _BLANKS else cell for cell in cells]
        arrays.append(notation.array(cells, row.line))
    weights = joined(arrays).reshape(size, size)
    del arrays

    if blank.any():
        _check_triangle(grid, blank, diagonal)
        weights = weights + weights.T
    _check_diagonal(grid, diagonal)
    if _has_half_of_zeros(weights):
        warnings.warn(
            f"{path}: one half of the matrix is all zeros, which are read as distances of 0; "
            "leave them blank to mirror the other half",
            DdeWarning,
            stacklevel=2,
        )
    return Tour(weights, places=_places(grid))


def _column_order(grid: Grid) -> list[int] | None:
    """Where each row's place is among the columns, if they are in another order."""
    if not (grid.header and grid.row_labels and grid.column_labels):
        return None
    rows, columns = _folded(grid.row_labels), _folded(grid.column_labels)
    position = {label: column for column, label in enumerate(columns)}
    misplaced = [i for i, label in enumerate(rows) if label != columns[i] and label in position]
    if not misplaced:
        return None
    if len(position) == len(rows) and set(rows) == set(position):
        return [position[label] for label in rows]
    label = quoted(grid.row_labels[misplaced[0]])
    cause = f"{label} is out of step with the labels on line {grid.header.line}"
    raise grid.rows[misplaced[0]].error(f"{cause}; rows and columns must name the same places")


def _check_triangle(grid: Grid, blank: NDArray[np.bool_], diagonal: list[str]) -> None:
    """Blanks may only be one whole half of a symmetric matrix."""
    lower = np.tri(len(blank), k=-1, dtype=bool)
    is_triangle = np.array_equal(blank, lower) or np.array_equal(blank, lower.T)
    if is_triangle and all(map(is_filler_or_zero, diagonal)):
        return
    row, column = divmod(int(blank.argmax()), len(blank))
    place = quoted(places[column]) if (places := _places(grid)) else f"place {column + 1}"
    cause = f"the distance to {place} is missing, in a matrix of {len(blank)} rows"
    raise grid.rows[row].error(cause)


def _check_diagonal(grid: Grid, diagonal: list[str]) -> None:
    """Its numbers are ignored, but assorted ones suggest a table of something else."""
    rows, columns = grid.row_labels or [], grid.column_labels or []
    if rows and set(_folded(rows)) == set(_folded(columns)):
        return
    filled = [i for i, cell in enumerate(diagonal) if not is_filler_or_zero(cell)]
    is_sentinel = len(set(diagonal)) == 1 and not (rows and all(map(is_number, rows)))
    if filled and not is_sentinel and (rows or columns or len(diagonal) <= _WIDEST_LIST):
        raise grid.rows[filled[0]].error(
            f"{quoted(diagonal[filled[0]])} is on the diagonal, where a distance matrix "
            f"has zeros or blanks; {LIST_ADVICE}"
        )


def _has_half_of_zeros(weights: Numbers) -> bool:
    below = any(row[:i].any() for i, row in enumerate(weights))
    above = any(row[i + 1 :].any() for i, row in enumerate(weights))
    return len(weights) > 2 and below != above


def _places(grid: Grid) -> list[str] | None:
    labels = grid.row_labels or grid.column_labels
    return labels and [label or str(i) for i, label in enumerate(labels, 1)]


def _folded(labels: list[str]) -> list[str]:
    return [" ".join(label.casefold().split()) for label in labels]
