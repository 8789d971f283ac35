"""A list of knapsack items with values and weights."""

import math
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from dde_cli import limits
from dde_cli.errors import InputError
from dde_cli.instances.formats.numbers import exact_array, parse_decimal, to_number
from dde_cli.instances.formats.spreadsheet.cells import Row, is_text
from dde_cli.instances.formats.spreadsheet.columns import Columns, find_column
from dde_cli.instances.formats.spreadsheet.notation import Notation, detect_notation
from dde_cli.problems import Knapsack

HEADINGS = (("value", "values", "profit", "profits"), ("weight", "weights"))

_CAPACITY = ("capacity",)
# The word and one number, in one cell or in two; \0 is the break between cells.
_CAPACITY_LINE = re.compile(r"[\0# ]*+capacity(?: ?\(\w*\))?[\0:= ]++([^\0]+)", re.IGNORECASE)


def states_capacity(columns: Columns) -> bool:
    return bool(_stated_capacities(columns))


def read_items(columns: Columns, capacity: int | float | None) -> Knapsack:
    """`capacity` overrides the one in the file."""
    stated = _stated_capacities(columns)
    records = [row for row in columns.records if not _CAPACITY_LINE.fullmatch(row.packed)]
    columns = replace(columns, records=records)
    rows = columns.numbers()
    notation = detect_notation(rows + stated, columns.delimiter)
    values = [to_number(_amount(row, 0, notation)) for row in rows]
    weights = [Fraction(_amount(row, 1, notation)) for row in rows]
    if _ends_in_nameless_totals(records, weights):
        raise records[-1].error("this looks like a row of totals; remove it, or give it a name")
    if capacity is None:
        room = _one_capacity(stated, notation, columns.header)
    else:
        room = parse_decimal(str(capacity), None)

    # In a unit that makes every weight whole, 0.1 + 0.2 fits into 0.3.
    scale = math.lcm(*(weight.denominator for weight in weights))
    whole_weights = [int(weight * scale) for weight in weights]
    if sum(whole_weights) > limits.COST_MAGNITUDE:
        raise InputError("the weights have too many digits to be added exactly; round them")
    whole_capacity = min(math.floor(Fraction(room) * scale), limits.COST_MAGNITUDE)
    return Knapsack(exact_array(values), np.array(whole_weights), whole_capacity, columns.names())


def _stated_capacities(columns: Columns) -> list[Row]:
    """From lines of their own and from a column, each as a row of one cell."""
    stated = [
        Row(row.line, match[1])
        for row in columns.titles + columns.records
        if (match := _CAPACITY_LINE.fullmatch(row.packed))
    ]
    if (column := find_column(columns.header, _CAPACITY)) is not None:
        stated += [Row(row.line, cell) for row in columns.records if (cell := row.cell(column))]
    return stated


def _ends_in_nameless_totals(records: list[Row], weights: list[Fraction]) -> bool:
    named = [any(map(is_text, row.cells)) for row in records[-2:]]
    return named == [True, False] and weights[-1] == sum(weights[:-1])


def _one_capacity(stated: list[Row], notation: Notation, header: Row) -> Decimal:
    if not stated:
        raise header.error("the capacity is missing: add a line such as 'capacity: 50' above this")
    first, *others = stated
    capacity = _amount(first, 0, notation)
    for row in others:
        if _amount(row, 0, notation) != capacity:
            raise row.error(f"this capacity differs from the one on line {first.line}")
    return capacity


def _amount(row: Row, column: int, notation: Notation) -> Decimal:
    if (amount := notation.decimal(row.cell(column), row.line)) < 0:
        raise row.error(f"values, weights and the capacity cannot be negative, but {amount} is")
    return amount
