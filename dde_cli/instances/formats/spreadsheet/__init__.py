"""CSV and TSV as people save them: a distance matrix, a list of places or a list of items."""

from dde_cli.instances.formats.format import Fit, InstanceText
from dde_cli.instances.formats.spreadsheet import items, places
from dde_cli.instances.formats.spreadsheet.columns import find_columns
from dde_cli.instances.formats.spreadsheet.matrix import read_matrix
from dde_cli.instances.formats.spreadsheet.sheet import read_sheet
from dde_cli.problems import Problem

__all__ = ["fit", "read"]


def fit(text: str) -> Fit:
    """Almost any text splits into cells, so that proves nothing."""
    return Fit.NONE


def read(source: InstanceText) -> Problem:
    sheet = read_sheet(source.text)
    knapsack = find_columns(sheet, items.HEADINGS)
    if knapsack and (source.capacity is not None or items.states_capacity(knapsack)):
        return items.read_items(knapsack, source.capacity)
    if columns := find_columns(sheet, places.GEOGRAPHIC):
        return places.read_geographic(columns)
    if columns := find_columns(sheet, places.PLANAR):
        return places.read_planar(columns)
    return items.read_items(knapsack, None) if knapsack else read_matrix(sheet, source.path)
