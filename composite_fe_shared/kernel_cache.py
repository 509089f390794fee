"""Compiled kernels on disk, wherever a folder can be written to."""

import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache, NullCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])


def cached_kernel(function: Function, callees: Callable[[], str] = str, **options: Any) -> Function:
    """Compile with numba's `options`: cached on disk, and releasing the GIL.

    numba watches only the function's own file, and would keep stale callees after an update. So
    `callees` gives a digest of the other files that it may call.
    """
    kernel = numba.njit(nogil=True, **options)(function)
    try:
        kernel._cache = _KernelCache(function, callees)
    except RuntimeError:  # numba finds no folder that it can write to
        kernel._cache = _NoCache()
    return cast(Function, kernel)


def strict_kernel(function: Function) -> Function:
    """As `cached_kernel`, with strict arithmetic, for a function that calls no other file."""
    return cached_kernel(function, error_model="numpy")


class _KernelCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], callees: Callable[[], str]) -> None:
        super().__init__(function)
        self._callees = callees

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        return (*super()._index_key(signature, codegen), self._callees())

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Without first importing numba's whole compiler, which takes 0.3 s."""
        try:
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except (AttributeError, OSError):  # a numba whose internals differ
            return super().load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError:  # a full disk or quota
            _warn_of_no_cache()


class _NoCache(NullCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> None:
        _warn_of_no_cache()


@cache
def _warn_of_no_cache() -> None:
    warnings.warn(
        "compiling the solver without a cache, as no folder for one can be written to; "
        "set NUMBA_CACHE_DIR to a writable folder, and later runs start faster",
        RuntimeWarning,
        stacklevel=1,
    )
