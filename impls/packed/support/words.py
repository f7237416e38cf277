"""What the packed kernels share: the compiling decorator, and one-instruction operations on 64-bit words.

Numba's integer rules differ from Python's in three ways that matter here:

- Arithmetic, `&`, `|` and `^` on a uint64 and an int64 (any literal is one) give an int64, whose `>>`
  copies the sign. A shift keeps the type of its left side.
- A variable that is given both types becomes a float64, and a comparison of the two goes through
  float64. Both lose the low bits of a word, so keep words unsigned with `ZERO`, `ONE` and `unsigned`.
- A signed index is tested for wrap-around at each access; an unsigned one is not.

A small kernel that branches ends with `_ = array`. A last use on every path lets Numba drop the array's
reference counting, which is atomic.

The word operations can be called only inside a kernel:

>>> @kernel
... def counts(word):
...     return popcount(word), trailing_zeros(word), leading_zeros(word)
>>> counts(0b101000), counts(0)
((2, 3, 58), (0, 64, 64))
"""

import fcntl
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, config, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.extending import intrinsic
from numpy.typing import NDArray

from bitwitness.impls.packed.support.kernel_cache import KernelCache

WordArray: TypeAlias = NDArray[Any]
"""An array of uint64. Inside a kernel its items are machine integers, which the annotations call `int`."""

ZERO = cast(int, np.uint64(0))
ONE = cast(int, np.uint64(1))

_Function = TypeVar("_Function", bound=Callable[..., Any])


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """Set NUMBA_DISABLE_JIT aside for a while, leaving it in force for the user's own functions.

    Run as Python, a kernel would not follow Numba's integer rules, and would give wrong answers.
    """
    with global_compiler_lock:
        # Compiling reads a changed environment again, which would undo the switch halfway.
        config.reload_config()
        disabled, config.DISABLE_JIT = config.DISABLE_JIT, 0
        try:
            yield
        finally:
            config.DISABLE_JIT = disabled


# Numba would do this at the first call. Done now, it is not repeated by each fork.
with _jit_enabled():
    cpu_target.target_context.refresh()


def kernel(function: _Function) -> _Function:
    """Compile `function` on first use, and keep the machine code on disk if any cache folder is writable.

    LLVM inlines a small kernel into the kernels that call it.
    """
    with _jit_enabled():
        compiled = numba.njit(nogil=True)(function)
    with suppress(RuntimeError):
        compiled._cache = KernelCache(function)
        lock = os.path.join(compiled.stats.cache_path, f"{function.__module__}.{function.__name__}.lock")
        compiled.compile = partial(_compile_alone, compiled.compile, lock)
    compiled.compile = _jit_enabled()(compiled.compile)
    return cast(_Function, compiled)


def _compile_alone(load_or_compile: Callable[[Any], Any], lock: str, signature: Any) -> Any:
    """A process that needs a kernel which another is compiling waits, and then loads it."""
    with global_compiler_lock, ExitStack() as held:
        with suppress(OSError):
            fcntl.lockf(held.enter_context(open(lock, "wb")), fcntl.LOCK_EX)
        return load_or_compile(signature)


def _word_operation(result: Any, emit: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    """An operation on any integer, widened to a word; `emit(builder, word)` gives its LLVM value."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return emit(builder, context.cast(builder, arguments[0], signature.args[0], types.uint64))

    def word_operation(typing_context: Any, word: Any) -> Any:
        return (result(word), generate) if isinstance(word, types.Integer) else None

    return cast(Callable[[int], int], intrinsic(word_operation))


unsigned = _word_operation(types.uint64, lambda builder, word: word)
"""The same bits as a uint64."""

signed = _word_operation(types.int64, lambda builder, word: word)
"""The same bits as an int64."""

popcount = _word_operation(types.int64, lambda builder, word: builder.ctpop(word))
"""How many bits are 1."""

trailing_zeros = _word_operation(types.int64, lambda builder, word: builder.cttz(word, cgutils.false_bit))
"""The position of the lowest 1, or 64 if there is none."""

leading_zeros = _word_operation(types.int64, lambda builder, word: builder.ctlz(word, cgutils.false_bit))
"""How many bits lie above the highest 1, or 64 if there is none."""


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    if not (isinstance(array, types.Array) and isinstance(index, types.Integer)):
        return None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        items = context.make_array(array)(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], index, types.intp)
        address = builder.bitcast(builder.gep(items, [offset]), cgutils.voidptr_t)
        int32 = cgutils.int32_t
        prototype = ir.FunctionType(ir.VoidType(), [address.type, int32, int32, int32])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], prototype)
        for_reading, into_every_level, as_data = int32(0), int32(3), int32(1)
        builder.call(hint, [address, for_reading, into_every_level, as_data])
        return context.get_dummy_value()

    return types.void(array, index), generate


prefetch = cast(Callable[[NDArray[Any], int], None], intrinsic(_prefetch))
"""Start loading `array[index]` of a contiguous array into the cache. An index out of range is harmless."""
