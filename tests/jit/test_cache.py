"""Which folder compiled code goes to, and which folders are removed."""

import os
import time
from types import FunctionType, SimpleNamespace

import numba
import pytest
from numba.core import caching

from matchbench.jit import cache, native


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Gives the folder that a new process would use for a function of some package."""
    monkeypatch.setenv("MATCHBENCH_CACHE", str(tmp_path))

    def folder(package="kernels"):
        code = aged.__code__.replace(co_filename=str(tmp_path / package / "module.py"))
        return cache.folder_for(FunctionType(code, {}), native._toolchain.__wrapped__())

    return folder


def aged(folder, days, file="module_1/solve-7.py311.1.nbc"):
    (folder / file).parent.mkdir(parents=True, exist_ok=True)
    (folder / file).touch()
    then = time.time() - days * 24 * 3600
    os.utime(folder, (then, then))
    return folder


def compiled_from(source):
    """Where Numba would keep `aged`, below our folder for it."""
    subfolder = caching._CacheLocator.get_suitable_cache_subpath(source)
    return f"{subfolder}/test_cache.aged-7.py311.1.nbc"


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (native.llvm, "get_host_cpu_name", lambda: "another"),
        (native.llvm, "get_host_cpu_features", lambda: SimpleNamespace(flatten=lambda: "+other")),
        (numba.config, "CPU_NAME", "another"),
        (numba.config, "OPT", 0),
        (numba.config, "LOOP_VECTORIZE", 0),
        (numba.config, "DEBUGINFO_DEFAULT", 1),
    ],
)
def test_another_processor_or_setting_gets_another_folder(start, monkeypatch, owner, name, value):
    ours = start()
    assert start() == ours
    monkeypatch.setattr(owner, name, value)
    assert start() != ours


@pytest.mark.parametrize("name", ["OPT", "BOUNDSCHECK", "SLP_VECTORIZE", "DEBUGINFO"])
def test_code_compiled_under_a_variable_is_not_held_without_it(start, monkeypatch, name):
    monkeypatch.delenv(f"NUMBA_{name}", raising=False)
    with monkeypatch.context() as debugging:
        debugging.setenv(f"NUMBA_{name}", "1")
        folder = cache.folder_for(aged, "toolchain")
        aged(folder, 0, compiled_from(__file__))
        assert cache.holds(aged)
    assert not cache.holds(aged)
    assert cache.folder_for(aged, "toolchain") != folder


def test_code_compiled_for_another_installation_is_not_held(start):
    aged(cache.folder_for(aged, "toolchain"), 0, compiled_from("/elsewhere/jit/test_cache.py"))
    assert not cache.holds(aged)


def test_a_new_folder_removes_only_our_own_that_have_long_been_unused(start, tmp_path):
    in_use, dead = start("in_use"), start("dead")
    aged(in_use, 400)
    aged(dead, 31)
    aged(tmp_path / f"earlier_release-{'0' * 16}", 31)
    kept = [
        aged(tmp_path / f"recent-{'0' * 16}", 29),
        aged(tmp_path / "someone-elses", 400),
        aged(tmp_path / f"thesis-{'0' * 16}", 400, "chapter.tex"),
    ]
    assert start("in_use") == in_use
    new = start("new")
    assert set(tmp_path.iterdir()) == {in_use, new, *kept}
