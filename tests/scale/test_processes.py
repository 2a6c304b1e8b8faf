"""Worker processes start from any host, change nothing in it, and never outlive their run."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from morido.algorithms.framework import sharing
from morido.core.parallel import interpreter, processes
from morido.core.parallel.workers import map_in_order
from morido.core.screening import Workers
from morido.plugin.main import MoridoPlugin

from ..algorithms.sites import Log, run
from .runs import finished

psutil = pytest.importorskip("psutil")

TWO = Workers(2, processes=True)

# As QGIS is, and with no guard against being imported.
HOST = """
import importlib, json, multiprocessing, multiprocessing.spawn, os, sys
with open("runs", "a") as runs:
    runs.write("once")
sys.path.insert(0, "plugins")
sys.executable = "qgis"
del sys.argv
i18n, workers = (importlib.import_module(f"my plugin-2.core.{it}") for it in ("i18n", "parallel.workers"))
i18n.use_language("ja")
state = lambda: (dict(os.environ), multiprocessing.spawn.get_executable(), multiprocessing.get_start_method(True))
before, two = state(), workers.Workers(2, processes=True, say=print)
asked = ["__import__('os').getpid()", "dict(__import__('os').environ)", "__import__('sys').modules['my plugin-2.core.i18n'].language()"]
pid, variables, language = (found for _, found in workers.map_in_order(eval, asked, two))
print(json.dumps([pid != os.getpid(), state() == before, language, variables]))
"""  # noqa: E501


@pytest.fixture
def children():
    """Lists the processes that this test has started and that have not been waited for."""
    earlier = set(psutil.Process().children())
    return lambda: set(psutil.Process().children()) - earlier


def test_a_host_like_qgis_gets_processes_and_is_left_as_it_was(tmp_path, monkeypatch):
    (tmp_path / "plugins").mkdir()
    (tmp_path / "plugins" / "my plugin-2").symlink_to(Path(__file__).parents[2])
    (tmp_path / "script.py").write_text(HOST)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "4")
    monkeypatch.delenv("MALLOC_TRIM_THRESHOLD_", raising=False)
    done = finished([sys.executable, "script.py"], cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    *found, variables = json.loads(done.stdout)
    assert found == [True, True, "ja"]
    assert variables["OPENBLAS_NUM_THREADS"] == "1" and "MALLOC_TRIM_THRESHOLD_" in variables
    assert (tmp_path / "runs").read_text() == "once"


@pytest.mark.parametrize(
    ("platform", "prefix", "program"),
    [
        ("linux", "usr", "usr/bin/python{}.{}"),
        ("linux", "envs/qgis", "envs/qgis/bin/python3"),
        ("win32", "OSGeo4W/apps/Python312", "OSGeo4W/apps/Python312/python.exe"),
        ("win32", "venv", "venv/Scripts/python.exe"),
        ("darwin", "QGIS.app/Contents/MacOS", "QGIS.app/Contents/MacOS/bin/python3"),
        ("darwin", "QGIS.app/Contents/Frameworks", "QGIS.app/Contents/MacOS/python{}.{}"),
    ],
)
def test_the_interpreter_is_found_from_the_prefix(tmp_path, monkeypatch, platform, prefix, program):
    python, prefix = tmp_path / program.format(*sys.version_info), str(tmp_path / prefix)
    python.parent.mkdir(parents=True)
    python.touch(0o755)
    host = {"prefix": prefix, "base_prefix": prefix, "version_info": sys.version_info}
    monkeypatch.setattr(interpreter, "sys", SimpleNamespace(platform=platform, **host))
    assert interpreter.interpreters()[0] == python


def test_windows_opens_no_console(monkeypatch):
    monkeypatch.setattr(processes, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(os, "set_handle_inheritable", lambda *_: None, raising=False)
    monkeypatch.setattr(subprocess, "STARTUPINFO", dict, raising=False)
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0x08000000, raising=False)
    assert processes._in_background([4, 8]) == {
        "startupinfo": {"lpAttributeList": {"handle_list": [4, 8]}},
        "creationflags": 0x08000000,
    }


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        (None, "no Python is in"),
        ("no program", "format error"),
        ("#!/bin/sh\nexit 1", "ended without an answer"),
        ("#!/bin/sh\nexec sleep 60", "no answer in"),
    ],
)
def test_threads_stand_in_with_a_note(tmp_path, monkeypatch, children, program, cause):
    python, log = tmp_path / "python", []
    python.write_text(program or "")
    python.chmod(0o755)
    monkeypatch.setattr(processes, "interpreters", lambda: [python] if program else [])
    monkeypatch.setattr(processes, "START_SECONDS", 0 if "sleep" in str(program) else 60)
    found = map_in_order(abs, [-1, -2], Workers(2, processes=True, say=log.append))
    assert list(found) == [(-1, 1), (-2, 2)]
    assert len(log) == 1 and "uses threads" in log[0] and cause in log[0]
    assert not children()


def test_a_python_with_other_versions_is_not_trusted(tmp_path, monkeypatch, children):
    for name in ("numpy", "scipy", "shapely"):
        (tmp_path / f"{name}.py").write_text("__version__ = '0.1'")
    monkeypatch.syspath_prepend(tmp_path)
    log = []
    found = map_in_order(eval, ["__import__('os').getpid()"], Workers(2, True, say=log.append))
    assert [pid for _, pid in found] == [os.getpid()]
    assert "numpy==0.1" in log[0] and not children()


def test_cancelling_ends_a_busy_process(children):
    def work_ahead():
        yield 3600
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(map_in_order(time.sleep, work_ahead(), TWO))
    assert not children()


def test_one_worker_is_a_process_too_if_its_host_would_round_differently(monkeypatch):
    def pid():
        return next(map_in_order(eval, ["__import__('os').getpid()"], Workers(1, True)))[1]

    assert pid() == os.getpid()
    with monkeypatch.context() as in_qgis:
        in_qgis.setattr(interpreter.ctypes, "CDLL", lambda _: SimpleNamespace(cblas_dgemm=None))
        assert pid() != os.getpid()
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    assert pid() != os.getpid()


def test_an_error_comes_back_with_its_traceback(children):
    with pytest.raises(ValueError, match="clay") as raised:
        list(map_in_order(float, ["clay"], TWO))
    assert "do_batch" in str(raised.value.__cause__) and not children()


def test_unloading_the_plugin_cancels_its_runs(levee, children):
    feedback, seen = Log(), []

    def unload():
        seen.extend(children())
        MoridoPlugin(None).unload()

    feedback.progressChanged.connect(unload)
    assert run("screen", levee, "RESULTS", feedback=feedback, WORKERS=2).outputs == {}
    assert seen and not children()


def test_stored_work_starts_no_process(levee, monkeypatch):
    first = run("screen", levee, "RESULTS", SPACING=500)
    monkeypatch.setattr(processes, "interpreters", pytest.fail)
    second = run("screen", levee, "RESULTS", SPACING=500, WORKERS=2)
    assert len(second.rows("RESULTS")) == len(first.rows("RESULTS")) == 2


@pytest.mark.parametrize(
    ("total", "effort", "count"),
    [(0, 1, 1), (3, 1, 1), (1, 50, 1), (20, 0.2, 1), (20, 1, 3), (2, 50, 2), (4000, 1, 6)],
)
def test_the_cores_are_used_if_that_repays_starting_them(monkeypatch, total, effort, count):
    monkeypatch.setattr(sharing, "USUAL_MOST_WORKERS", 8)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(6), raising=False)
    assert sharing.usual_count(total, effort) == count
