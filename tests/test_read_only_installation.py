"""Without a writable folder the kernels compile all the same, and say so."""

import errno
import re
from pathlib import Path

import pytest
from numba.core import caching

import composite_fe.jit
import reliability
from composite_fe_shared import kernel_cache

CACHING = (composite_fe.jit.entry, composite_fe.jit.lean_entry, kernel_cache.strict_kernel)


def failing(code):
    def fail(*_):
        raise OSError(code, errno.errorcode[code])

    return fail


@pytest.mark.parametrize("decorator", CACHING)
@pytest.mark.parametrize("fault", ["read-only", "full"])
def test_a_kernel_runs_without_its_cache(decorator, fault, monkeypatch, tmp_path):
    def twice(x):
        return 2 * x

    twice.__module__ = "composite_fe.beam"
    monkeypatch.setattr(caching.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(caching.config, "CACHE_LOCATOR_CLASSES", "", raising=False)
    if fault == "read-only":
        monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", failing(errno.EROFS))
    else:
        monkeypatch.setattr(caching.IndexDataCacheFile, "save", failing(errno.ENOSPC))
    kernel_cache._warn_of_no_cache.cache_clear()
    with pytest.warns(RuntimeWarning, match="without a cache.*NUMBA_CACHE_DIR"):
        assert decorator(twice)(21) == 42


def test_no_kernel_asks_numba_itself_for_a_cache():
    packages = (Path(composite_fe.__path__[0]), Path(reliability.__path__[0]))
    files = [file for package in packages for file in package.rglob("*.py")]
    assert [file for file in files if re.search(r"\bcache=True", file.read_text("utf-8"))] == []
