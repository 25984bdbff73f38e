"""Vector operations for the kernels, written as portable LLVM code.

Numba's own vectoriser handles long loops, but a row has only about a hundred trees, and it has no
way to ask for a streaming store or a prefetch. LLVM lowers these operations to whatever the
processor has. None of them checks bounds: each docstring says what the caller must leave room for.
"""

import struct
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 8
TAG_BITS = 14
FILTER_WORDS = 4  # 64-bit words in one block of the Bloom filter

# Adding 1.5 * 2^52 to a double below 2^51 rounds it, and leaves the integer in its low bits.
_MAGIC = 1.5 * 2**52
_MAGIC_BITS = int.from_bytes(struct.pack("<d", _MAGIC), "little")
# Odd multipliers, one for each 32-bit word of a filter block.
_SALTS = [pow(0x9E3779B1, 2 * i + 1, 2**32) for i in range(2 * FILTER_WORDS)]

_I32, _I64 = ir.IntType(32), ir.IntType(64)
_WORDS = ir.VectorType(_I64, LANES)
_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_BLOCK = ir.VectorType(_I32, len(_SALTS))

Operation = Callable[..., Any]


def _operation(result: Any) -> Callable[[Operation], Operation]:
    """Make a Numba function of one tuple from `emit(builder, *items)`; arrays come as pointers."""

    def wrap(emit: Operation) -> Operation:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            items = [
                context.make_array(kind)(context, builder, item).data
                if isinstance(kind, types.Array)
                else item
                for kind, item in zip(
                    signature.args[0], cgutils.unpack_tuple(builder, arguments[0]), strict=True
                )
            ]
            return emit(builder, *items) or context.get_dummy_value()

        def typed(_context: Any, items: Any) -> Any:
            return result(items), generate

        operation: Operation = intrinsic(typed)
        return operation

    return wrap


def _splat(builder: Any, value: Any, lanes: int = LANES) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, lanes), None)
    first = builder.insert_element(empty, value, _I32(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_I32, lanes), None))


def _address(builder: Any, array: Any, index: Any, vector: Any = _WORDS) -> Any:
    return builder.bitcast(builder.gep(array, [index]), vector.as_pointer())


@_operation(types.void)
def dot_lanes(builder: Any, out: Any, at: Any, columns: Any, start: Any, row: Any) -> None:
    """For j below LANES: `out[at + j] = (u . columns[:, start + j] mod q) << TAG_BITS | tag`.

    `row` is (stride of columns, q, tag, u0, u1, u2, u0/q, u1/q, u2/q). This is `kernels.dot` on
    eight lanes, and its error bound applies. Both arrays need LANES words from the index on.
    """
    stride, *rest = cgutils.unpack_tuple(builder, row)
    q, tag, *factors = (_splat(builder, value) for value in rest)
    magic, magic_bits = _DOUBLES([_MAGIC] * LANES), _WORDS([_MAGIC_BITS] * LANES)
    total, quotient = _WORDS(None), _DOUBLES([-0.0] * LANES)
    for u, ratio in zip(factors[:3], factors[3:], strict=True):
        column = builder.load(_address(builder, columns, start), align=8)
        real = builder.fsub(builder.bitcast(builder.add(column, magic_bits), _DOUBLES), magic)
        total = builder.add(total, builder.mul(u, column))
        term = builder.fmul(ratio, real, flags=["contract"])
        quotient = builder.fadd(quotient, term, flags=["contract"])
        start = builder.add(start, stride)
    nearest = builder.sub(builder.bitcast(builder.fadd(quotient, magic), _WORDS), magic_bits)
    signed = builder.sub(total, builder.mul(nearest, q))
    negative = builder.icmp_signed("<", signed, _WORDS(None))
    residue = builder.select(negative, builder.add(signed, q), signed)
    tagged = builder.or_(builder.shl(residue, _WORDS([TAG_BITS] * LANES)), tag)
    builder.store(tagged, _address(builder, out, at), align=8)


@_operation(types.void)
def stream_lanes(builder: Any, out: Any, at: Any, source: Any, start: Any) -> None:
    """Copy LANES words past the cache. `out[at]` must lie on a 64-byte boundary."""
    words = builder.load(_address(builder, source, start), align=8)
    store = builder.store(words, _address(builder, out, at), align=64)
    store.set_metadata("nontemporal", builder.module.add_metadata([_I32(1)]))


@_operation(types.void)
def fence(builder: Any) -> None:
    """Wait until streamed words have landed."""
    builder.fence("seq_cst")


@_operation(types.void)
def prefetch(builder: Any, array: Any, index: Any) -> None:
    """Start to load `array[index]`, which will be read only once. Any index is safe."""
    pointer = _address(builder, array, index, ir.IntType(8))
    kind = ir.FunctionType(ir.VoidType(), [pointer.type, _I32, _I32, _I32])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, [pointer, _I32(0), _I32(0), _I32(1)])


@_operation(types.boolean)
def filter_insert(builder: Any, bloom: Any, at: Any, key: Any) -> Any:
    """Set the bits of the 32-bit `key` in the block at `bloom[at]`; were all set already?

    The key picks one bit in each 32-bit word of the block, so a second insertion answers True.
    """
    lanes = len(_SALTS)
    hashed = builder.mul(_splat(builder, key, lanes), _BLOCK(_SALTS))
    bits = builder.shl(_BLOCK([1] * lanes), builder.lshr(hashed, _BLOCK([27] * lanes)))
    address = _address(builder, bloom, at, _BLOCK)
    block = builder.load(address, align=8)
    builder.store(builder.or_(block, bits), address, align=8)
    whole = ir.IntType(32 * lanes)
    missing = builder.bitcast(builder.and_(builder.not_(block), bits), whole)
    return builder.icmp_unsigned("==", missing, whole(0))
