import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from matchbench.support.lazy import lazily

CALLEE = """
from matchbench.jit.compiled import kernel

@kernel
def factor():
    return {}
"""
CALLER = """
from callee import factor
from matchbench.jit.compiled import entry
from matchbench.jit.tiers import on_compile, stop_interpreting

@entry
def scaled(x):
    return factor() * x

stop_interpreting()
on_compile.append(lambda name: print("compiled"))
print(scaled(7))
"""


@pytest.fixture
def start(tmp_path):
    """Run a two-file program in a new interpreter, and return the words that it printed."""
    (tmp_path / "callee.py").write_text(CALLEE.format(2))
    (tmp_path / "caller.py").write_text(CALLER)

    def run(cache=tmp_path / "cache"):
        environment = {**os.environ, "MATCHBENCH_CACHE": str(cache)}
        command = [sys.executable, "-B", tmp_path / "caller.py"]
        return subprocess.check_output(command, env=environment, text=True).split()

    return run


@pytest.mark.slow
def test_the_cache_serves_until_a_callee_in_another_file_changes(start, tmp_path):
    assert start() == ["compiled", "14"]
    assert start() == ["14"]
    (tmp_path / "callee.py").write_text(CALLEE.format(3))
    assert start() == ["compiled", "21"]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.slow
def test_a_damaged_cache_is_rebuilt(start, tmp_path, pattern):
    start()
    (damaged,) = (tmp_path / "cache").rglob(pattern)
    damaged.write_bytes(damaged.read_bytes()[:40])
    assert start() == ["compiled", "14"]
    assert start() == ["14"]


@pytest.mark.slow
def test_of_two_starts_at_once_only_one_compiles(start, tmp_path):
    counting = """
from numba.core import event
with event.install_recorder("numba:compile") as compiled:
    scaled(7)
print("at-work" if compiled.buffer else "waited")
"""
    (tmp_path / "caller.py").write_text(CALLER.replace("print(scaled(7))", counting))
    with ThreadPoolExecutor(2) as pool:
        ends = [words[-1] for words in pool.map(lambda _: start(), range(2))]
    assert sorted(ends) == ["at-work", "waited"]


@pytest.mark.slow
def test_a_start_that_is_killed_while_it_compiles_harms_no_later_one(start, tmp_path):
    dying = """
import os
from numba.core import caching
caching.IndexDataCacheFile._save_data = lambda *_: os._exit(9)
"""
    (tmp_path / "caller.py").write_text(
        f"import os\nif os.environ.get('DIE'): exec({dying!r})" + CALLER
    )
    with pytest.MonkeyPatch.context() as patch, pytest.raises(subprocess.CalledProcessError):
        patch.setenv("DIE", "1")
        start()
    assert start() == ["compiled", "14"]
    assert start() == ["14"]


@pytest.mark.slow
def test_it_runs_where_no_cache_can_be_written(start, tmp_path):
    assert start(cache=tmp_path / "caller.py" / "cache") == ["compiled", "14"]


@pytest.mark.parametrize(
    "removal",
    [
        "import numba.core.cpu as cpu; cpu.CPUTargetOptions = type('Options', (), {})",
        "import numba.core.caching as c; del c.Cache.flush, c._Cache.flush",
        "import numba; numba.version_info = numba.version_info._replace(short=(9, 9))",
    ],
    ids=["options", "cache", "release"],
)
@pytest.mark.slow
def test_it_compiles_and_caches_without_numbas_private_hooks(start, tmp_path, removal):
    (tmp_path / "caller.py").write_text(removal + CALLER)
    assert start()[-1] == "14"
    assert list((tmp_path / "cache").rglob("*.nbc"))
    assert start() == ["14"]


def test_an_error_in_a_lazily_imported_module_is_shown(tmp_path, monkeypatch):
    (tmp_path / "package").mkdir()
    (tmp_path / "package" / "faulty.py").write_text("len.missing")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ImportError, match="has no attribute 'missing'"):
        lazily("package", {"faulty": "anything"})("anything")
