"""Compilation: two decorators, and a disk cache that notices edits in other files."""

import functools
import hashlib
import itertools
import os
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import extending
from numba.core import caching, cgutils, compiler, ir, postproc, types
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.untyped_passes import IRProcessing
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Int = int | np.int64  # callers pass np.int64(0), as numba would compile again for the literal 0
Rng = np.random.Generator
Function = TypeVar("Function", bound=Callable[..., Any])
SCRATCH = 256

# numba's own annotations lack the options used here.
intrinsic: Callable[[Any], Callable[..., Any]] = extending.intrinsic
njit: Any = numba.njit


def _imported(module: str, found: dict[str, bytes]) -> dict[str, bytes]:
    """The source of a module and of every module of ours that it imports, however indirectly."""
    path = Path(__file__).parents[1] / (module.replace(".", "/") + ".py")
    if module not in found and path.is_file():
        found[module] = path.read_bytes()
        for name in re.findall(rb"^from (mopso_core[\w.]+) import", found[module], re.MULTILINE):
            _imported(name.decode(), found)
    return found


@functools.cache
def _digest(module: str) -> str:
    return hashlib.sha256(b"".join(_imported(module, {}).values())).hexdigest()


def _modules(argument_types: Any) -> Iterator[str]:
    """The modules that define the named tuples among some arguments: their methods get inlined."""
    for kind in argument_types:
        if hasattr(kind, "instance_class") and hasattr(kind, "fields"):
            yield kind.instance_class.__module__
            yield from _modules(kind.types)


@functools.cache
def _announce() -> None:
    if not os.environ.get("MOPSO_QUIET"):
        print("mopso_core: compiling for this machine (once; some seconds)...", file=sys.stderr)


class _Cache(caching.FunctionCache):
    """One cache file for each signature and state of the source that it depends on.

    numba's own cache misses a change in a callee in another file, and two processes that save
    different signatures at once can overwrite each other's code.
    """

    def _select(self, signature: Any) -> None:
        modules = [self._py_func.__module__, *_modules(signature)]
        key = hashlib.sha256(repr([signature, *map(_digest, modules)]).encode()).hexdigest()
        name = f"{self._impl.filename_base}.{key[:16]}"
        self._cache_file = caching.IndexDataCacheFile(self._cache_path, name, key)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        self._select(sig)
        code = super().load_overload(sig, target_context)
        if code is None:
            _announce()
        return code

    def save_overload(self, sig: Any, data: Any) -> None:
        self._select(sig)
        super().save_overload(sig, data)


def compiled(function: Function, **options: Any) -> Function:
    """Compile a function on its first call. Division by zero follows numpy, not Python."""
    options = {"_nrt": True} | options  # said outright, or a kernel's callee inherits False
    dispatcher = njit(function, error_model="numpy", no_cfunc_wrapper=True, **options)
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        try:
            dispatcher._cache = _Cache(function)
        except RuntimeError:  # no folder is writable: compile in every process
            pass
    return dispatcher


def kernel(function: Function) -> Function:
    """Compile an inner loop. It may not allocate, and so is spared all reference counting."""
    return compiled(function, _nrt=False)


def inline(function: Function) -> Function:
    """A kernel so small that it is always merged into its caller."""
    return compiled(function, _nrt=False, forceinline=True)


@register_pass(mutates_CFG=False, analysis_only=False)
class _Reread(FunctionPass):
    """Read a generator's arguments again after each yield, so that it need not save them."""

    _name = "mopso_reread"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        code = state.func_ir
        arguments = [
            line
            for line in code.blocks[min(code.blocks)].find_insts(ir.Assign)
            if isinstance(line.value, ir.Arg) and len(code._definitions[line.target.name]) == 1
        ]
        for block in code.blocks.values():
            for line in list(block.find_insts(ir.Assign)):
                for old in arguments if isinstance(line.value, ir.Yield) else ():
                    block.insert_after(ir.Assign(old.value, old.target, line.loc), line)
        postproc.PostProcessor(code).run()
        return True


class _Stepping(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_Reread, IRProcessing)
        passes.finalize()
        return [passes]


def stepper(generator: Function) -> Function:
    """Compile an algorithm's endless generator, as a kernel.

    numba never frees what an unfinished generator holds, so this one only borrows its arguments.
    """
    code = compiled(generator, _nrt=False, pipeline_class=_Stepping)

    @functools.wraps(generator)
    def steps(*arguments: Any) -> Iterator[int]:
        return itertools.chain(code(*arguments), arguments)  # never reached, but kept alive

    return cast(Function, steps)


@functools.cache
def _entry(fill: Any) -> Any:
    return fill.compile((types.float64[:, ::1], types.float64[:, ::1], types.int64))


def unchecked(fill: Function) -> Function:
    """`fill(X, F, n)` for contiguous arrays only, which spares numba a look at their types."""
    return _entry(fill) if extending.is_jitted(fill) else fill


@intrinsic
def move_rows(_: Any, array: Any, source: Any, target: Any, count: Any) -> Any:
    """`array[target:target + count] = array[source:source + count]`, with no temporary copy."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        view = context.make_array(array)(context, builder, args[0])
        row = builder.extract_value(view.strides, 0)
        start, end = (
            cgutils.pointer_add(builder, view.data, builder.mul(i, row)) for i in args[1:3]
        )
        cgutils.raw_memmove(builder, end, start, args[3], row)

    return types.void(array, types.intp, types.intp, types.intp), generate


@intrinsic
def scratch(_: Any, dtype: Any) -> Any:
    """Room on the stack for SCRATCH numbers, until the calling function returns."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return cgutils.alloca_once(builder, context.get_data_type(dtype.dtype), size=SCRATCH)

    return types.CPointer(dtype.dtype)(dtype), generate


@intrinsic
def copy(_: Any, source: Any, target: Any) -> Any:
    """`target[:len(source)] = source` for contiguous arrays, which in numba would allocate."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        old, new = (context.make_array(source)(context, builder, array) for array in args)
        cgutils.raw_memmove(builder, new.data, old.data, old.nitems, old.itemsize)

    fits = source.layout == target.layout == "C" and source.dtype == target.dtype
    return (types.void(source, target), generate) if fits else None


@intrinsic
def lesser(_: Any, a: Any, b: Any) -> Any:
    """`min(a, b)` for numbers known not to be NaN, which lets a loop of them vectorise."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        flags = ("nnan", "nsz")
        return builder.select(builder.fcmp_ordered("<", *args, flags=flags), *args, flags=flags)

    return types.float64(types.float64, types.float64), generate


@kernel
def argmin(values: Floats) -> int:
    """The first smallest of some values, none NaN. Two passes, so that both are vectorised."""
    least, where = np.inf, len(values) - 1
    for i in range(len(values)):
        least = lesser(values[i], least)
    for i in range(len(values)):
        where = min(where, i if values[i] == least else len(values))
    return where
