"""The kinds of move that a list can hold."""

from dde_cli.operators.contracts import MoveKind
from dde_cli.operators.moves import (
    adjacent,
    arc_cycle,
    assign,
    exchange,
    flip,
    insertion,
    reversal,
    swap,
)

MOVE_KINDS: dict[str, MoveKind] = {
    "swap": swap.KIND,
    "adjacent": adjacent.KIND,
    "insertion": insertion.KIND,
    "reversal": reversal.KIND,
    "flip": flip.KIND,
    "arc-cycle": arc_cycle.KIND,
    "assign": assign.KIND,
    "exchange": exchange.KIND,
}
