"""A list of places with coordinates."""

import re
from dataclasses import replace

import numpy as np

from dde_cli.instances.formats.distances import Floats, distance_matrix, euclidean, great_circle
from dde_cli.instances.formats.numbers import check_size
from dde_cli.instances.formats.spreadsheet.cells import Row
from dde_cli.instances.formats.spreadsheet.columns import Columns, find_column
from dde_cli.instances.formats.spreadsheet.notation import detect_notation
from dde_cli.problems import Tour

GEOGRAPHIC = (("longitude", "lon", "lng", "long"), ("latitude", "lat"))
PLANAR = (("x", "xcoord", "easting"), ("y", "ycoord", "northing"))

_HEIGHT = ("z", "zcoord")


def read_planar(columns: Columns) -> Tour:
    height = find_column(columns.header, _HEIGHT)
    if height is not None and height not in columns.positions:
        columns = replace(columns, positions=[*columns.positions, height])
    points = _points(_coordinate_rows(columns), columns.delimiter, small=False)
    return Tour(distance_matrix(points, euclidean), points[:, :2], columns.names())


def read_geographic(columns: Columns) -> Tour:
    rows = [
        Row.of(row.line, [_signed(row.cell(0), "E", "W"), _signed(row.cell(1), "N", "S")])
        for row in _coordinate_rows(columns)
    ]
    points = _points(rows, columns.delimiter, small=True)
    for row, (longitude, latitude) in zip(rows, points, strict=True):
        if abs(latitude) > 90:
            raise row.error(f"the latitude {latitude:g} is not from -90 to 90")
        if not -180 <= longitude <= 360:
            raise row.error(f"the longitude {longitude:g} is not from -180 to 360")
    weights = distance_matrix(points, great_circle)
    return Tour(weights, points, columns.names(), geographic=True)


def _coordinate_rows(columns: Columns) -> list[Row]:
    if columns.records:
        check_size(len(columns.records), "places", columns.records[-1].line)
    return columns.numbers()


def _points(rows: list[Row], delimiter: str, *, small: bool) -> Floats:
    notation = detect_notation(rows, delimiter, small=small)
    return np.array([notation.array(row.cells, row.line) for row in rows], dtype=np.float64)


def _signed(cell: str, positive: str, negative: str) -> str:
    """`23.55° S` is -23.55."""
    if match := re.fullmatch(rf"([0-9.,]+) ?°? ?([{positive}{negative}])", cell):
        return f"-{match[1]}" if match[2] == negative else match[1]
    return cell.removesuffix("°") or cell
