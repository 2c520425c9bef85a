"""How kernels are compiled.

All are cached, and free of the GIL so that a thread pool can run them in parallel. Unlike numba's own
threading layers, a pool is safe both after a fork and under concurrent callers.
"""

import warnings
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., object])


def compiled(function: _Function) -> _Function:
    return _compiled(function)


def tight(function: _Function) -> _Function:
    """For a kernel that makes no arrays, and so need not count references to them.

    Counting can take longer than the arithmetic, and threads that share an array queue to do it.
    """
    return _compiled(function, _nrt=False, forceinline=True)


def vectorised(function: _Function) -> _Function:
    """Tight, and free to regroup its sums. They round alike on every run."""
    return _compiled(function, _nrt=False, fastmath={"reassoc", "contract", "nsz", "arcp"})


def _compiled(function: _Function, **options: object) -> _Function:
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": True} | options
    # The cache notices a change to a kernel's own file, but not to the neighbours that it calls, or to this.
    function.__qualname__ += _fingerprint(Path(function.__code__.co_filename).parent)
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # numba has found no folder that it can write to
        _say_uncached()
        return cast(_Function, numba.njit(**options)(function))


@cache
def _fingerprint(folder: Path) -> str:
    sources = (path.read_bytes() for path in (Path(__file__), *sorted(folder.glob("*.py"))))
    return f"_{zlib.crc32(b''.join(each for each in sources if b'dlo.jit' in each)):x}"


@cache
def _say_uncached() -> None:
    warnings.warn(
        "No folder can hold the compiled solver, so each run spends half a minute compiling it. To keep "
        "it, set NUMBA_CACHE_DIR to a folder that you can write to.",
        stacklevel=1,
    )
