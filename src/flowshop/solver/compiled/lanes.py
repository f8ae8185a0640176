"""A vector type for kernels: one 256-bit register of times, so 16, 8 or 4 plans at once.

Numba leaves vectorising to LLVM, which gives up on loops like ours. `Lanes` support `+`, `-`,
`max`, `min` and comparisons lane by lane. Times are never negative, so on whole numbers `-` stops
at 0. On 16 bits `+` stops at 65,535: a time that does not fit comes out too small, never wrapped.
LLVM splits the vectors on a processor with narrower registers.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from flowshop.solver.compiled.flags import on as on

Lanes = Any
Emitter = Callable[..., Any]

REGISTER_BYTES = 32


class LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype} x {count})")

    @property
    def real(self) -> bool:
        return isinstance(self.dtype, types.Float)

    def of(self, dtype: Any) -> "LanesType":
        return LanesType(dtype, self.count)


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, lanes: LanesType) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, lanes.count))


def _lanes_of(source: Any) -> LanesType:
    if isinstance(source, LanesType):
        return source
    return LanesType(source.dtype, REGISTER_BYTES * 8 // source.dtype.bitwidth)


def _compare(builder: Any, lanes: LanesType, symbol: str, left: Any, right: Any) -> Any:
    if lanes.real:
        return builder.fcmp_ordered(symbol, left, right)
    emit = builder.icmp_signed if lanes.dtype.signed else builder.icmp_unsigned
    return emit(symbol, left, right)


def _extreme(symbol: str) -> Emitter:
    return lambda builder, lanes, *pair: builder.select(
        _compare(builder, lanes, symbol, *pair), *pair
    )


def _add(builder: Any, lanes: LanesType, left: Any, right: Any) -> Any:
    if lanes.real:
        return builder.fadd(left, right)
    if lanes.dtype.signed:
        return builder.add(left, right)
    signature = ir.FunctionType(left.type, [left.type] * 2)
    name = f"llvm.uadd.sat.v{lanes.count}i{lanes.dtype.bitwidth}"
    function = cgutils.get_or_insert_function(builder.module, signature, name)
    return builder.call(function, [left, right])


def _subtract(builder: Any, lanes: LanesType, left: Any, right: Any) -> Any:
    if lanes.real:
        return builder.fsub(left, right)
    return builder.sub(_extreme(">")(builder, lanes, left, right), right)


def _multiply(builder: Any, lanes: LanesType, left: Any, right: Any) -> Any:
    return builder.fmul(left, right) if lanes.real else builder.mul(left, right)


def _define(function: Any, emit: Emitter, *, mask: bool = False) -> None:
    def typer(left: Any, right: Any) -> LanesType | None:
        if isinstance(left, LanesType) and left == right:
            return left.of(types.boolean) if mask else left
        return None

    type_callable(function)(lambda _: typer)
    lower_builtin(function, LanesType, LanesType)(
        lambda _, builder, signature, pair: emit(builder, signature.args[0], *pair)
    )


def _define_comparison(function: Any, symbol: str) -> None:
    _define(
        function, lambda builder, lanes, *pair: _compare(builder, lanes, symbol, *pair), mask=True
    )


_define(operator.add, _add)
_define(operator.sub, _subtract)
_define(operator.mul, _multiply)
_define(operator.rshift, lambda builder, _, *pair: builder.lshr(*pair))
_define(operator.truediv, lambda builder, _, *pair: builder.fdiv(*pair))
_define(operator.and_, lambda builder, _, *pair: builder.and_(*pair))
_define(operator.or_, lambda builder, _, *pair: builder.or_(*pair))
_define(max, _extreme(">"))
_define(min, _extreme("<"))
_define_comparison(operator.lt, "<")
_define_comparison(operator.le, "<=")
_define_comparison(operator.gt, ">")
_define_comparison(operator.eq, "==")
_define_comparison(operator.ne, "!=")


def _primitive(define: Callable[..., tuple[Any, Emitter]]) -> Callable[..., Any]:
    """Make an intrinsic of a function from argument types to a result type and its emitter."""

    def typed(_: Any, *arguments: Any) -> Any:
        result, emit = define(*map(types.unliteral, arguments))

        def generate(context: Any, builder: Any, _: Any, packed: Any) -> Any:
            return emit(context, builder, *cgutils.unpack_tuple(builder, packed[0]))

        return result(types.StarArgTuple.from_types(arguments)), generate

    primitive: Callable[..., Any] = intrinsic(typed)
    return primitive


def _address(context: Any, builder: Any, kinds: Any, values: Any, reach: int = 1) -> Any:
    """Point at `array[*index]`, from which `reach` items will be used."""
    array = context.make_array(kinds[0])(context, builder, values[0])
    pairs = zip(values[1:], kinds[1:], strict=True)
    index = [context.cast(builder, value, kind, types.intp) for value, kind in pairs]
    if context.enable_boundscheck:
        last = [*index[:-1], builder.add(index[-1], index[-1].type(reach - 1))]
        for item in (index, last):
            cgutils.get_item_pointer(context, builder, kinds[0], array, item, boundscheck=True)
    return cgutils.get_item_pointer(context, builder, kinds[0], array, index)


def _repeat(builder: Any, value: Any, count: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, count), None)
    first = builder.insert_element(empty, value, ir.IntType(32)(0))
    return builder.shuffle_vector(
        first, empty, ir.Constant(ir.VectorType(ir.IntType(32), count), None)
    )


def _load(like: Any, *kinds: Any) -> tuple[Any, Emitter]:
    lanes = _lanes_of(like).of(kinds[0].dtype)

    def emit(context: Any, builder: Any, _: Any, *values: Any) -> Any:
        address = _address(context, builder, kinds, values, lanes.count)
        vector = context.get_value_type(lanes)
        return builder.load(builder.bitcast(address, vector.as_pointer()), align=1)

    return lanes, emit


load_like = _primitive(_load)
"""`load_like(like, array, *index)`: as `load`, but as many items as `like` has lanes."""


@_primitive
def load(*kinds: Any) -> tuple[Any, Emitter]:
    """`load(array, *index)`: the items from that one on."""
    lanes, emit = _load(kinds[0], *kinds)
    return lanes, lambda context, builder, *values: emit(context, builder, None, *values)


@_primitive
def store(lanes: Any, *kinds: Any) -> tuple[Any, Emitter]:
    """`store(lanes, array, *index)`: overwrite the items from that one on."""
    assert lanes.dtype == kinds[0].dtype

    def emit(context: Any, builder: Any, vector: Any, *values: Any) -> Any:
        address = _address(context, builder, kinds, values, lanes.count)
        builder.store(vector, builder.bitcast(address, vector.type.as_pointer()), align=1)
        return context.get_dummy_value()

    return types.none, emit


@_primitive
def prefetch(*kinds: Any) -> tuple[Any, Emitter]:
    """`prefetch(array, *index)`: start to bring that item into the processor's cache."""

    def emit(context: Any, builder: Any, *values: Any) -> Any:
        address = builder.bitcast(_address(context, builder, kinds, values), cgutils.voidptr_t)
        to_read_and_keep = [cgutils.int32_t(number) for number in (0, 3, 1)]
        signature = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, signature, "llvm.prefetch.p0")
        builder.call(function, [address, *to_read_and_keep])
        return context.get_dummy_value()

    return types.none, emit


@_primitive
def splat(*kinds: Any) -> tuple[Any, Emitter]:
    """`splat(array, *index)`: that item in every lane."""
    lanes = _lanes_of(kinds[0])
    return lanes, lambda context, builder, *values: _repeat(
        builder, builder.load(_address(context, builder, kinds, values)), lanes.count
    )


@_primitive
def spread(like: Any, number: Any) -> tuple[Any, Emitter]:
    """`spread(like, number)`: a number in every lane, typed as those lanes or that array."""
    lanes = _lanes_of(like)
    return lanes, lambda context, builder, _, value: _repeat(
        builder, context.cast(builder, value, number, lanes.dtype), lanes.count
    )


@_primitive
def lane(lanes: Any, _: Any) -> tuple[Any, Emitter]:
    """`lane(lanes, index)`: one lane, as a 64-bit number."""
    wide = types.float64 if lanes.real else types.int64
    return wide, lambda context, builder, vector, index: context.cast(
        builder, builder.extract_element(vector, index), lanes.dtype, wide
    )


@_primitive
def with_lane(lanes: Any, _: Any, number: Any) -> tuple[Any, Emitter]:
    """`with_lane(lanes, index, number)`: a copy with one lane replaced."""
    return lanes, lambda context, builder, vector, index, value: builder.insert_element(
        vector, context.cast(builder, value, number, lanes.dtype), index
    )


@_primitive
def lane_count(like: Any) -> tuple[Any, Emitter]:
    return types.int64, lambda *_: ir.IntType(64)(_lanes_of(like).count)


@_primitive
def where(_: Any, lanes: Any, other: Any) -> tuple[Any, Emitter]:
    """`where(mask, yes, no)`, lane by lane."""
    assert lanes == other
    return lanes, lambda _, builder, *values: builder.select(*values)


@_primitive
def bits(mask: Any) -> tuple[Any, Emitter]:
    """`bits(mask)`: a number with a bit for each lane, so 0 if the mask holds in none."""
    return types.int64, lambda _, builder, vector: builder.zext(
        builder.bitcast(vector, ir.IntType(mask.count)), ir.IntType(64)
    )


@_primitive
def lowest_bit(_: Any) -> tuple[Any, Emitter]:
    return types.int64, lambda _, builder, number: builder.cttz(number, cgutils.true_bit)


@_primitive
def count_bits(_: Any) -> tuple[Any, Emitter]:
    return types.int64, lambda _, builder, number: builder.ctpop(number)


def _conversion(dtype: Any) -> Callable[..., Any]:
    def define(lanes: Any) -> tuple[Any, Emitter]:
        def emit(context: Any, builder: Any, vector: Any) -> Any:
            convert = builder.sitofp if lanes.dtype.signed else builder.uitofp
            return convert(vector, context.get_value_type(lanes.of(dtype)))

        return lanes.of(dtype), emit

    return _primitive(define)


@_primitive
def recast(lanes: Any, like: Any) -> tuple[Any, Emitter]:
    """`recast(lanes, like)`: whole numbers that fit, in the type of those lanes or that array."""
    result = lanes.of(like.dtype)

    def emit(context: Any, builder: Any, vector: Any, _: Any) -> Any:
        convert = builder.zext if like.dtype.bitwidth > lanes.dtype.bitwidth else builder.trunc
        return convert(vector, context.get_value_type(result))

    return result, emit


@_primitive
def square_root(lanes: Any) -> tuple[Any, Emitter]:
    def emit(_: Any, builder: Any, vector: Any) -> Any:
        signature = ir.FunctionType(vector.type, [vector.type])
        name = f"llvm.sqrt.v{lanes.count}f{lanes.dtype.bitwidth}"
        return builder.call(
            cgutils.get_or_insert_function(builder.module, signature, name), [vector]
        )

    return lanes, emit


singles = _conversion(types.float32)
doubles = _conversion(types.float64)
