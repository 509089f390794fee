"""The numba options that all mechanics kernels share."""

import hashlib
from functools import cache, partial
from pathlib import Path
from typing import Any, cast

import numba

from composite_fe_shared.kernel_cache import Function, cached_kernel

# Products may fuse with sums. Reordering them would make a kernel that was just compiled round
# differently from one that is loaded from the cache. Infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "nsz"}}
_KERNEL_ONLY = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


@cache
def _digest(module: str) -> str:
    """Of all that an entry in `module` may call."""
    root, package = Path(__file__).parent, module.split(".")[1]
    shared = [root / name for name in ("jit.py", "lamellae.py", "materials.py", "simd.py")]
    files = [*shared, *sorted((root / package).rglob("kernel/*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def entry(function: Function) -> Function:
    """Compile a function that Python calls: cached on disk, and releasing the GIL."""
    return cached_kernel(function, partial(_digest, function.__module__), **_OPTIONS)


def lean_entry(function: Function) -> Function:
    """As `entry`, for a function that neither allocates arrays nor counts references to them."""
    callees = partial(_digest, function.__module__)
    return cached_kernel(function, callees, _nrt=False, no_cfunc_wrapper=True, **_OPTIONS)


def inner(function: Function) -> Function:
    """Compile a function that only kernels call. It cannot allocate arrays.

    Without reference counts and Python wrappers it runs and compiles much faster. Calling it from
    Python would crash the interpreter: use its `py_func`.
    """
    return cast(Function, numba.njit(**_KERNEL_ONLY, **_OPTIONS)(function))


def inline(function: Function) -> Function:
    """As `inner`, for a small function that becomes part of the loops that call it."""
    return cast(Function, numba.njit(forceinline=True, **_KERNEL_ONLY, **_OPTIONS)(function))


def spliced(function: Function) -> Function:
    """As `inner`, for a function that only steers large ones: numba copies it into its callers.

    Each compiled function compiles all that it calls once more, so call chains must stay short.
    """
    return cast(Function, numba.njit(inline="always", **_KERNEL_ONLY, **_OPTIONS)(function))


def scalar(function: Function) -> Function:
    """As `inline`, for a function of numbers that Python may call too."""
    return cast(Function, numba.njit(forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)(function))
