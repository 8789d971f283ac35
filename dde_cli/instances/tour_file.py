"""Writing a tour in TSPLIB's format."""

from collections.abc import Sequence
from pathlib import Path

from dde_cli.common.files import write_atomically


def write_tour(path: Path, name: str, tour: Sequence[int | float], cost: int | float) -> None:
    """`tour` counts cities from 1."""
    lines = [
        f"NAME : {' '.join(name.split())}.tour",
        f"COMMENT : Length = {cost}",
        "TYPE : TOUR",
        f"DIMENSION : {len(tour)}",
        "TOUR_SECTION",
        *map(str, tour),
        "-1",
        "EOF",
    ]
    write_atomically(path, "\n".join(lines) + "\n")
