import pytest

from dlo import jit


def test_a_kernel_runs_where_no_cache_can_be_kept():
    """numba finds no folder for a function that has no file, as for one in a read-only install."""
    scope = {}
    exec("def doubled(x): return 2 * x", scope)
    jit._say_uncached.cache_clear()
    with pytest.warns(UserWarning, match="set NUMBA_CACHE_DIR"):
        assert jit.compiled(scope["doubled"])(21) == 42
