"""Compiling each operator for a problem's types, and the loop for pointers to them."""

from typing import Any

import numpy as np
from numba import types
from numba.np.numpy_support import as_dtype

from dde_cli.engine import state
from dde_cli.engine.loop import advance
from dde_cli.jit import Kernel, compile_for, type_of


def link_loop(
    operators: state.Operators, settings: state.Settings, work: state.Workspace
) -> tuple[Kernel, np.dtype[Any]]:
    """The compiled `advance` for arguments like these, and the type of the problem's costs."""
    work_type = type_of(work)
    of = dict(zip(work._fields, work_type, strict=True))
    rng, solution, count, real = types.uint64[::1], of["mutant"], types.int64, types.float64
    arguments = {
        "sample": (rng, of["bounds"], solution),
        "choose": (rng, count, count, count),
        "difference": (rng, of["mutation"], solution, solution, of["moves"]),
        "scale": (rng, of["moves"], real),
        "apply": (rng, of["mutation"], of["moves"], solution),
        "cross": (rng, of["crossover"], real, solution, solution, solution),
        "descend": (of["problem"], solution, solution),
        "cost": (of["problem"], solution),
    }
    signatures = {
        name: compile_for(operator, arguments[name]).signature
        for name, operator in operators._asdict().items()
    }
    pointers = types.NamedTuple(list(map(types.FunctionType, signatures.values())), state.Operators)
    cost = as_dtype(signatures["cost"].return_type)
    members = type_of(state.new_members(1, work.mutant, cost))
    records = type_of(state.new_records(work.mutant, cost))
    loop = (rng, pointers, type_of(settings), members, members, work_type, records, count)
    return compile_for(advance, loop).entry_point, cost
