"""⊕ for arc cycles. The solution must be the origin of the difference just taken."""

from dde_cli.arrays import Indices
from dde_cli.jit import inlined, kernel
from dde_cli.operators.contracts import Moves
from dde_cli.operators.moves.arc_cycle.links import Assembly, arc_weight, read_tour
from dde_cli.operators.moves.arc_cycle.subtours import join_subtours, link
from dde_cli.rng import Rng


@kernel
def apply(rng: Rng, scratch: Assembly, moves: Moves, tour: Indices) -> None:
    if len(moves):
        _assemble(scratch, moves, tour)
        read_tour(scratch.mate, tour)
        _undo(scratch)


@kernel
def apply_best(rng: Rng, scratch: Assembly, moves: Moves, tour: Indices) -> None:
    """Try each cycle alone, and apply the one that gains most for each arc that it takes over.

    Preferring small gainful cycles to large ones keeps the population diverse.
    """
    best, best_score = -1, 0.0
    for move in range(len(moves)):
        growth = _assemble(scratch, moves[move : move + 1], tour)
        if _undo(scratch):
            score = growth / (moves[move, 1] - moves[move, 0])
            if best < 0 or score < best_score:
                best, best_score = move, score
    if best >= 0:
        apply(rng, scratch, moves[best : best + 1], tour)


@kernel
def _assemble(scratch: Assembly, moves: Moves, base: Indices) -> float:
    """Link up the new tour, and return how much longer than the base it is."""
    weights, base_mate, ports = scratch.arcs.weights, scratch.base_mate, scratch.cycle_ports
    growth = 0.0
    for move in range(len(moves)):
        start, end = moves[move, 0], moves[move, 1]
        loose = base_mate[ports[end - 1]]
        for port in ports[start:end]:
            link(scratch, port, loose)
            growth += arc_weight(weights, port, loose) - arc_weight(weights, port, base_mate[port])
            loose = base_mate[port]
    return growth + join_subtours(scratch, base)


@inlined
def _undo(scratch: Assembly) -> bool:
    """Go back to the base's links, and say whether they had changed."""
    differed = False
    for port in scratch.changed[1 : scratch.changed[0] + 1]:
        differed |= scratch.mate[port] != scratch.base_mate[port]
        scratch.mate[port] = scratch.base_mate[port]
    scratch.changed[0] = 0
    return differed
