"""From a TSPLIB file's entries to a tour problem."""

import warnings
from collections.abc import Collection

from dde_cli.errors import DdeWarning, InputError
from dde_cli.instances.formats import distances
from dde_cli.instances.formats.distances import Metric, rounded
from dde_cli.instances.formats.format import InstanceText
from dde_cli.instances.formats.numbers import check_size, quoted
from dde_cli.instances.formats.tsplib.entries import SETTINGS, Entry, split_entries
from dde_cli.instances.formats.tsplib.nodes import read_nodes
from dde_cli.instances.formats.tsplib.weights import LAYOUTS, read_weights
from dde_cli.problems import Tour

Entries = dict[str, Entry]

# The number of axes and the metric of each EDGE_WEIGHT_TYPE.
METRICS: dict[str, tuple[int, Metric]] = {
    "EUC_2D": (2, rounded(distances.euclidean)),
    "EUC_3D": (3, rounded(distances.euclidean)),
    "MAN_2D": (2, rounded(distances.manhattan)),
    "MAN_3D": (3, rounded(distances.manhattan)),
    "MAX_2D": (2, rounded(distances.maximum)),
    "MAX_3D": (3, rounded(distances.maximum)),
    "CEIL_2D": (2, distances.euclidean_ceiling),
    "ATT": (2, distances.pseudo_euclidean),
    "GEO": (2, distances.tsplib_geographic),
}
_DATA_SECTIONS = ("EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
_CONSTRAINT_SECTIONS = ("FIXED_EDGES_SECTION", "EDGE_DATA_SECTION", "DEMAND_SECTION")


def read(source: InstanceText) -> Tour:
    entries = split_entries(source.text)
    declared = _choice(entries["TYPE"], ("TSP", "ATSP")) if "TYPE" in entries else None
    for entry in entries.values():
        if entry.keyword in _CONSTRAINT_SECTIONS:
            raise entry.error(f"{entry.keyword} is not supported")
    dimension = _required(entries, "DIMENSION")
    check_size(size := dimension.setting, "cities", dimension.line)
    weight_type = _weight_type(entries)
    if weight_type == "EXPLICIT":
        tour = _from_weights(entries, size)
    else:
        tour = _from_coordinates(entries, size, weight_type)

    for entry in entries.values():
        if entry.keyword not in (*SETTINGS, *_DATA_SECTIONS):
            _warn(source, entry, f"{entry.keyword} is ignored")
    if declared == "TSP" and not tour.symmetric:
        _warn(source, entries["TYPE"], "the weights are asymmetric, so this is read as an ATSP")
    return tour


def _weight_type(entries: Entries) -> str:
    if "EDGE_WEIGHT_TYPE" not in entries and "EDGE_WEIGHT_SECTION" in entries:
        return "EXPLICIT"
    entry = _required(entries, "EDGE_WEIGHT_TYPE", needed_by="NODE_COORD_SECTION")
    return _choice(entry, ("EXPLICIT", *METRICS))


def _from_weights(entries: Entries, size: int) -> Tour:
    section = _required(entries, "EDGE_WEIGHT_SECTION", needed_by="EDGE_WEIGHT_TYPE")
    layout = _choice(_required(entries, "EDGE_WEIGHT_FORMAT", section.keyword), LAYOUTS)
    weights = read_weights(section, layout, size)
    if display := entries.get("DISPLAY_DATA_SECTION") or entries.get("NODE_COORD_SECTION"):
        _, points = read_nodes(display, size, axes=(2, 3))
        return Tour(weights, points[:, :2])
    return Tour(weights)


def _from_coordinates(entries: Entries, size: int, weight_type: str) -> Tour:
    if weights := entries.get("EDGE_WEIGHT_SECTION"):
        raise weights.error(f"weights are listed, but EDGE_WEIGHT_TYPE is {weight_type}")
    axes, metric = METRICS[weight_type]
    section = _required(entries, "NODE_COORD_SECTION", needed_by="EDGE_WEIGHT_TYPE")
    nodes, points = read_nodes(section, size, (axes,))
    matrix = distances.distance_matrix(points, metric, whole=True)
    # Solutions count cities from 1, so any other numbering is kept as the names of places.
    places = None if nodes == list(range(1, size + 1)) else [str(node) for node in nodes]
    if weight_type == "GEO":
        return Tour(matrix, distances.tsplib_degrees(points[:, ::-1]), places, geographic=True)
    return Tour(matrix, points[:, :2], places)


def _required(entries: Entries, keyword: str, needed_by: str = "") -> Entry:
    if keyword not in entries:
        line = entries[needed_by].line if needed_by in entries else None
        raise InputError(f"{keyword} is missing", line=line)
    return entries[keyword]


def _choice(entry: Entry, supported: Collection[str]) -> str:
    if (value := entry.setting) not in supported:
        cause = f"{entry.keyword} {quoted(value)} is not supported; use {', '.join(supported)}"
        raise entry.error(cause)
    return value


def _warn(source: InstanceText, entry: Entry, message: str) -> None:
    warnings.warn(f"{source.path}, line {entry.line}: {message}", DdeWarning, stacklevel=2)
