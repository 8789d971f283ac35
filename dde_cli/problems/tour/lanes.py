"""One comparison over 64 neighbouring elements at once.

Written in LLVM's portable vector types, which it maps onto whatever the CPU has. Left to
itself, the vectoriser spends longer on remainders and reductions than on rows this short.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import DTypeLike

from dde_cli.kernels.arrays import Array

LANES = 64
_CACHE_LINE = 64


def aligned_rows(rows: int, length: int, dtype: DTypeLike) -> Array:
    """Zeros, padded to whole vectors, and placed so that no load straddles two cache lines."""
    size = rows * -(-length // LANES) * LANES * np.dtype(dtype).itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return memory[start : start + size].view(dtype).reshape(rows, -1)


@intrinsic  # type: ignore[untyped-decorator]
def lanes_below(typing_context: Any, a: Any, b: Any, c: Any, start: Any, limit: Any) -> Any:
    """Bit k says whether (a + b − c)[start + k] < limit. The arrays have one element type."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        *arrays, offset, bound = arguments
        vector = ir.VectorType(context.get_data_type(a.dtype), LANES)

        def load(array: Any) -> Any:
            address = builder.gep(context.make_array(a)(context, builder, array).data, [offset])
            return builder.load(builder.bitcast(address, vector.as_pointer()), align=1)

        x, y, z = map(load, arrays)
        bounds = ir.Constant(vector, None)
        for lane in range(LANES):
            bounds = builder.insert_element(bounds, bound, ir.IntType(32)(lane))
        if isinstance(a.dtype, types.Float):
            below = builder.fcmp_ordered("<", builder.fsub(builder.fadd(x, y), z), bounds)
        else:
            below = builder.icmp_signed("<", builder.sub(builder.add(x, y), z), bounds)
        return builder.bitcast(below, ir.IntType(LANES))

    return types.uint64(a, a, a, types.intp, a.dtype), emit
