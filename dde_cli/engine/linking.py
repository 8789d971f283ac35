"""Compiling each operator for a problem's types, and the loop for pointers to them."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import cgutils
from numba.experimental.function_type import FunctionModel
from numba.extending import NativeValue, register_model, unbox
from numba.np.numpy_support import as_dtype

from dde_cli.engine import state
from dde_cli.engine.loop import advance
from dde_cli.jit import Kernel, compile_for, type_of


class Linked(NamedTuple):
    advance: Kernel
    operators: tuple[int, ...]
    """Their addresses, to be passed to `advance`."""
    cost_type: np.dtype[Any]


class _Address(types.FunctionType):  # type: ignore[misc]
    """A kernel passed by address. numba's own lookup takes 15 µs a kernel on every call."""


register_model(_Address)(FunctionModel)


@unbox(_Address)  # type: ignore[untyped-decorator]
def _unbox_address(kind: _Address, address: Any, unboxer: Any) -> Any:
    function = cgutils.create_struct_proxy(kind)(unboxer.context, unboxer.builder)
    function.jit_addr = unboxer.pyapi.long_as_voidptr(address)
    return NativeValue(function._getvalue())


_LINKED: dict[object, Linked] = {}


def link(operators: state.Operators, settings: state.Settings, work: state.Workspace) -> Linked:
    """The loop for arguments like these. It does not check the types that it is given."""
    key = (operators, _layout(work))
    if key not in _LINKED:
        _LINKED[key] = _link(operators, settings, work)
    return _LINKED[key]


def _layout(value: Any) -> object:
    """Tells apart what numba's types do, and is a hundred times quicker to find."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.c_contiguous, value.flags.writeable
    if isinstance(value, tuple):
        return type(value), *map(_layout, value)
    return type(value)


def _link(operators: state.Operators, settings: state.Settings, work: state.Workspace) -> Linked:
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
    compiled = {
        name: compile_for(operator, arguments[name])
        for name, operator in operators._asdict().items()
    }
    pointers = [_Address(kernel.signature) for kernel in compiled.values()]
    cost = as_dtype(compiled["cost"].signature.return_type)
    members = type_of(state.new_members(1, work.mutant, cost))
    records = type_of(state.new_records(work.mutant, cost))
    method = types.NamedTuple(pointers, state.Operators), type_of(settings)
    loop = compile_for(advance, (rng, *method, members, members, work_type, records, count))
    return Linked(loop.entry_point, tuple(map(_address, compiled.values())), cost)


def _address(compiled: Any) -> int:
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)
