"""JSON's lists of numbers as an array."""

import json
import math
from typing import Any

import numpy as np

from dde_cli.errors import InputError
from dde_cli.instances.formats.numbers import EXACT_IN_FLOAT, Numbers, check_size, quoted


def is_table(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, list) for row in value)


def as_table(rows: Any) -> Numbers:
    """`null` is JSON's way to say that there is no arc, and becomes infinity."""
    if not is_table(rows):
        raise InputError("expected a list of rows, each a list of numbers")
    check_size(len(rows), "places")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {number} has {len(row)} entries, but row 1 has {len(rows[0])}")
        if odd := [cell for cell in row if cell is not None and type(cell) not in (int, float)]:
            raise InputError(f"{quoted(json.dumps(odd[0]))} in row {number} is not a number")
    table = np.array([[math.inf if cell is None else cell for cell in row] for row in rows])
    if table.dtype.kind != "i" and any(
        isinstance(cell, int) and abs(cell) >= EXACT_IN_FLOAT for row in rows for cell in row
    ):
        raise InputError("a whole number is too large to be added exactly to the others")
    return table
