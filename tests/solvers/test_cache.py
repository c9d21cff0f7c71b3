import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from solvers import cache
from solvers.cache import imported_sources
from solvers.compiled import kernel

CHECKOUT = Path(__file__).parents[2]
KERNEL = "solvers.engine.placement.anneal"


def test_a_kernel_s_digest_covers_every_module_that_importing_it_loads():
    code = f"import sys, {KERNEL}; print(*(m.__file__ for n, m in sys.modules.items()"
    code += " if n.startswith('solvers.') and not hasattr(m, '__path__')), sep='\\n')"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=CHECKOUT)
    files = set(map(Path, loaded.splitlines()))
    assert CHECKOUT / "solvers" / "compiled" / "reference.py" in files
    assert files <= imported_sources(KERNEL)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    return tmp_path


def doubled(x):
    return 2 * x


def is_cached():
    """Whether a new process would find the kernel."""
    try:
        with cache.cached_only():
            return kernel(doubled)(21) == 42
    except cache.NotCached:
        return False


DAMAGE = {
    "empty": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "zeroed block": lambda data: data[:1024] + bytes(512) + data[1536:],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_kernel_is_compiled_again(folder, damage):
    kernel(doubled)(1)
    assert is_cached()
    (file,) = folder.iterdir()
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert not is_cached()
    assert kernel(doubled)(4) == 8
    assert is_cached()


def test_a_kernel_for_another_processor_counts_as_missing(folder, monkeypatch):
    compiled = kernel(doubled)
    compiled(1)
    codegen = type(compiled.targetctx.codegen())
    monkeypatch.setattr(codegen, "magic_tuple", lambda self: ("x86_64", "another", ""))
    assert not is_cached()


def test_the_digest_follows_the_sources_and_not_their_folder(tmp_path, monkeypatch):
    here = cache.source_digest(KERNEL)
    for name in ("moved", "edited"):
        for file in imported_sources(KERNEL):
            copy = tmp_path / name / file.relative_to(CHECKOUT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            is_edited = name == "edited" and file.name == "random.py"
            copy.write_bytes(file.read_bytes() + b"#" * is_edited)
    for name, is_same in (("moved", True), ("edited", False), ("without sources", False)):
        monkeypatch.setattr(cache, "_ROOT", tmp_path / name)
        assert (cache.source_digest.__wrapped__(KERNEL) == here) == is_same


def age(path, days):
    os.utime(path, (time.time() - days * 86_400,) * 2)


def test_pruning_takes_only_our_own_unused_files(folder):
    for key in ("used", "unused"):
        cache.write(key, b"code")
    (folder / "0123456789abcdef" / "engine_1").mkdir(parents=True)
    (folder / "0123456789abcdef" / "engine_1" / "anneal.nbi").touch()
    (folder / "0123456789abcdef-0.68.1-cpython-311-solvers.engine.warm_ups.annealing").touch()
    (folder / "fedcba9876543210").mkdir()
    (folder / "notes.kernel").touch()
    for entry in folder.iterdir():
        age(entry, cache.MAX_UNUSED_DAYS + 1)
    assert cache.read("used") == b"code"
    cache.prune()
    assert (cache.read("used"), cache.read("unused")) == (b"code", None)
    names = {entry.name for entry in folder.iterdir()}
    assert len(names) == 3 and {"fedcba9876543210", "notes.kernel"} < names


def test_a_cache_that_is_too_large_loses_its_least_recent_kernels(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_BYTES", 1500)
    cache.write("old", bytes(1000))
    age(next(folder.iterdir()), 1)
    cache.write("new", bytes(1000))
    cache.prune()
    assert cache.read("new") and not cache.read("old")


def test_a_folder_that_cannot_be_written_gives_way_to_a_temporary_one(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv(cache.CACHE_VARIABLE, str(tmp_path / "file" / "cache"))
    assert cache.cache_folder.__wrapped__().is_dir()
