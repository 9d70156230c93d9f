"""How kernels are compiled, and where they are cached."""

import inspect
from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

from ssp.solvers import nodes, timing, ways
from ssp.solvers.jit.cache import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., object])
# Without Numba's runtime there is no reference counting, which would cost more than the work.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# Numba compiles a function anew for each constant that it is called with, unless given these.
whole = cast(Callable[[int], int], np.int64)
flag = cast(Callable[[bool], bool], np.bool_)

# Kernels call the very functions that the other solvers apply to arrays. See `cache.py` too.
for _module in (nodes, timing, ways):
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__:
            register_jitable(forceinline=True, **_OPTIONS)(_function)


def kernel(function: _Function) -> _Function:
    """Called from Python, and cached with all that it calls."""
    folder, before = cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        return cast(_Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = before


def routine(function: _Function) -> _Function:
    """Called from other kernels only."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inline(function: _Function) -> _Function:
    """A routine in an inner loop, where passing its tuples of arrays would show."""
    options = {"no_cpython_wrapper": True, "forceinline": True, **_OPTIONS}
    return cast(_Function, numba.njit(**options)(function))


def vectorised(function: _Function) -> _Function:
    """A routine whose sums may be added up in any order."""
    options = {"no_cpython_wrapper": True, "fastmath": {"reassoc"}, **_OPTIONS}
    return cast(_Function, numba.njit(**options)(function))
