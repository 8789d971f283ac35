"""A tour in TSPLIB's format."""

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from dde_cli.common.files import write_atomically

_SECTION = re.compile(r"^[ \t]*+TOUR_SECTION[ \t:]*+", re.IGNORECASE | re.MULTILINE)


def read_tour(text: str) -> list[str] | None:
    """The words of the first tour, if the text is a tour file."""
    if not (section := _SECTION.search(text)):
        return None
    return list(takewhile(lambda word: word not in ("-1", "EOF"), text[section.end() :].split()))


def write_tour(
    path: Path, name: str, tour: Sequence[int | float], cost: int | float, is_path: bool = False
) -> None:
    """`tour` counts cities from 1."""
    lines = [
        f"NAME : {' '.join(name.split())}.tour",
        f"COMMENT : Length = {cost}" + ", without the way back" * is_path,
        "TYPE : TOUR",
        f"DIMENSION : {len(tour)}",
        "TOUR_SECTION",
        *map(str, tour),
        "-1",
        "EOF",
    ]
    write_atomically(path, "\n".join(lines) + "\n")
