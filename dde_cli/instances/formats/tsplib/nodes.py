"""Sections that list a node's number and its coordinates on each line."""

import re

import numpy as np

from dde_cli.errors import InputError
from dde_cli.instances.formats.distances import Floats
from dde_cli.instances.formats.numbers import parse_number, quoted
from dde_cli.instances.formats.tsplib.entries import Entry, parse_field

_FILLED_LINE = re.compile(r"\S.*")


def read_nodes(section: Entry, size: int, axes: tuple[int, ...]) -> tuple[list[int], Floats]:
    """The node numbers in ascending order, and their points with one of these counts of axes."""
    if (found := sum(1 for _ in _FILLED_LINE.finditer(section.text))) != size:
        raise section.error(f"DIMENSION is {size}, but {section.keyword} has {found:,} lines")
    first_seen: dict[int, int] = {}
    tidy_lines = []
    for line, content in enumerate(section.text.split("\n"), section.line):
        if not (words := content.split(maxsplit=max(axes) + 1)):
            continue
        if len(words) - 1 not in axes:
            cause = f"expected a node number and {axes[0]} coordinates, not {quoted(content)}"
            raise InputError(cause, line=line)
        axes = (len(words) - 1,)
        node, *point = (parse_number(word, line) for word in words)
        if not isinstance(node, int):
            raise InputError(f"the node number {node} is not whole", line=line)
        if first_seen.setdefault(node, line) != line:
            cause = f"node {node} was already given, on line {first_seen[node]}"
            raise InputError(cause, line=line)
        tidy_lines.append(" ".join(map(str, [node, *point])))
    points = parse_field(section.keyword, "\n".join(tidy_lines))
    nodes = sorted(points)
    return nodes, np.array([points[node] for node in nodes], dtype=np.float64)
