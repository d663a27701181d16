"""Compiled kernels are kept outside the package, and only for the source that they came from."""

import errno
import io
import os
import shutil
from contextlib import redirect_stderr
from pathlib import Path
from unittest import mock

import numba
import numpy as np
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._base import kernels
from tests.helpers import run_python

PROBE = """
from .kernels import kernel
from .steps import STEP, unchanged


@kernel
def step(x):
    return unchanged(x) + STEP
"""
STEPS = """
from .kernels import kernel

STEP = 1


@kernel
def unchanged(x):
    return x * 1
"""
CALL = """
import sys
sys.path.insert(0, sys.argv[1])
from sklearn_ccembed._base.probe import step
print(step(1), "cached" if step.for_python.stats.cache_hits else "compiled")
"""


@pytest.fixture
def package(tmp_path):
    copy = tmp_path / "site" / "sklearn_ccembed"
    shutil.copytree(Path(cc.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "_base" / "probe.py").write_text(PROBE)
    (copy / "_base" / "steps.py").write_text(STEPS)
    return copy


def call_kernel(package, home, numba_cache=""):
    folders = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"], str(home))
    settings = {"NUMBA_CACHE_DIR": str(numba_cache), "PYTHONDONTWRITEBYTECODE": "1"}
    return run_python(CALL, package.parent, **folders, **settings).strip()


def test_running_adds_no_file_to_the_package(package, tmp_path):
    installed = set(package.rglob("*"))
    assert call_kernel(package, tmp_path / "home") == "2 compiled"
    assert call_kernel(package, tmp_path / "home") == "2 cached"
    assert set(package.rglob("*")) == installed


def test_numbas_own_setting_names_the_place(package, tmp_path):
    call_kernel(package, tmp_path / "home", tmp_path / "chosen")
    assert list((tmp_path / "chosen").rglob("*.nbi"))
    assert not (tmp_path / "home").exists()


def test_with_nowhere_to_write_each_process_compiles(package, tmp_path):
    # Permissions do not bind root, but a file in a folder's place does.
    (tmp_path / "file").touch()
    assert call_kernel(package, tmp_path / "file" / "home") == "2 compiled"
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changed", "old", "new", "expected"),
    [("probe.py", "+ STEP", "- STEP", 0), ("steps.py", "x * 1", "x * 5", 6)],
)
def test_an_upgrade_compiles_again_though_sizes_and_dates_stay(
    package, tmp_path, changed, old, new, expected
):
    call_kernel(package, tmp_path / "home")
    path = package / "_base" / changed
    dates = path.stat()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, ns=(dates.st_atime_ns, dates.st_mtime_ns))
    assert call_kernel(package, tmp_path / "home") == f"{expected} compiled"


STEP = 1


def add_step(x):
    return x + STEP


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def call_anew():
    """The result of add_step(1) as a new process would get it, and whether it was cached."""
    step = kernels.kernel(add_step)
    return step(1), bool(step.for_python.stats.cache_hits)


def test_a_changed_constant_compiles_again(cache, monkeypatch):
    assert [call_anew(), call_anew()] == [(2, False), (2, True)]
    monkeypatch.setitem(globals(), "STEP", 2)
    assert call_anew() == (3, False)


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("size", [0, 100])
def test_a_damaged_cache_is_replaced(cache, pattern, size):
    call_anew()
    (path,) = cache.rglob(pattern)
    path.write_bytes(path.read_bytes()[:size])
    assert [call_anew(), call_anew()] == [(2, False), (2, True)]


def test_a_full_disk_only_means_compiling_again(cache):
    with mock.patch("os.replace", side_effect=OSError(errno.ENOSPC, "No space left on device")):
        assert [call_anew(), call_anew()] == [(2, False), (2, False)]


class Terminal(io.StringIO):
    def isatty(self):
        return True


class NotebookCell(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(
    ("stream", "is_wanted", "long_seconds", "lines"),
    [
        (Terminal, True, 1e-9, 1),
        (NotebookCell, True, 1e-9, 1),
        (io.StringIO, True, 1e-9, 0),
        (Terminal, False, 1e-9, 0),
        (Terminal, True, np.inf, 0),
    ],
)
def test_a_long_compilation_is_announced_once_to_a_person(
    cache, monkeypatch, stream, is_wanted, long_seconds, lines
):
    monkeypatch.setattr(kernels, "_notice", kernels._Notice())
    monkeypatch.setattr(kernels, "_LONG_SECONDS", long_seconds)
    kernels.announce_compiling(is_wanted)
    step = kernels.kernel(add_step)
    with redirect_stderr(stream()) as stderr:
        step(1)
        step(1.5)  # Another type is another compilation.
    assert stderr.getvalue().count("Compiling") == lines


NEWER_NUMBA = """
import sys, networkx as nx, sklearn_ccembed as cc
from sklearn_ccembed._base import kernels
kernels.NEWEST_KNOWN_NUMBA = (0, 0)
print(cc.CentralityMDS(random_state=0).fit(nx.karate_club_graph()).stress_)
print("sklearn_ccembed._base.compiler" in sys.modules)
"""


@pytest.mark.slow
def test_a_newer_numba_is_used_by_its_public_interface_alone(karate, tmp_path, monkeypatch):
    expected = cc.CentralityMDS(random_state=0).fit(karate).stress_
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    stress, used_the_inside = run_python(NEWER_NUMBA).split()
    assert float(stress) == pytest.approx(expected, rel=0.02)
    assert used_the_inside == "False" and list(tmp_path.rglob("*.nbi"))
