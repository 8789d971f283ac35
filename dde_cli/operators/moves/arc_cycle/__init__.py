"""A move is an alternating cycle of the arcs in which two tours differ.

Applying cycles leaves subtours, which are joined greedily. This is the idea behind Nagata's
edge assembly crossover (EAX), here as the ⊖ and ⊕ of a move list.
"""

from dde_cli.operators.contracts import MoveKind
from dde_cli.operators.moves.arc_cycle.assembly import apply, apply_best
from dde_cli.operators.moves.arc_cycle.cycles import difference
from dde_cli.operators.moves.arc_cycle.links import buffers
from dde_cli.operators.spaces import PERMUTATION

KIND = MoveKind(PERMUTATION, difference, apply, buffers, apply_best=apply_best, needs_arcs=True)
