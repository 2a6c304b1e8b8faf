"""How `screen` scales: a whole network, one worker against two, and ten times each input.

    python benchmarks/network.py [--kilometres 100] [--window]

Each run is `morido run` in a process of its own, or a task in a QGIS window, which needs Xvfb.
Nothing is stored from an earlier one. With `--window` only the window is measured.
`network_site.py` makes the input.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from manual import table
from network_site import write_network
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtCore import QEventLoop

from morido.plugin.demo import RIVER
from morido.plugin.headless import start_qgis
from morido.tests.viewer.window import CAN_OPEN, run_in_window

HOLES_PER_KILOMETRE = 5
OUTPUTS = {"screen": ("RESULTS", "REACHES", "SLIPS", "SECTIONS"), "cutsections": ("SECTIONS",)}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def rows(kilometres=100.0):
    """The work and what was measured, as text."""
    start_qgis()
    holes = max(round(HOLES_PER_KILOMETRE * kilometres), 10)
    whole = {"kilometres": kilometres, "holes": holes}
    tenth = {"kilometres": kilometres / 10, "holes": holes // 10}
    network, cutting = measure(whole), measure(whole, "cutsections")
    small, alone = measure(tenth), measure(tenth, workers=1)
    scaled = {
        "length": network,
        "boreholes and tests": measure({**tenth, "holes": holes}),
        "terrain": measure({**tenth, "terrain": 10}),
    }
    return [
        (
            f"`screen`, {kilometres:g} km at 25 m, both sides, {holes} boreholes, two workers",
            f"{network.seconds / 60:.1f} minutes and {network.megabytes:.0f} MB",
        ),
        (
            "cutting and writing in that run, timed as `cutsections` alone",
            f"{cutting.seconds:.0f} s, or {cutting.seconds / network.seconds:.0%}",
        ),
        (
            f"two workers against one, on {kilometres / 10:g} km",
            f"{alone.seconds / small.seconds:.2f} times as fast",
        ),
        *window_rows(kilometres / 10),
        *(
            (
                f"ten times the {name} of {kilometres / 10:g} km",
                f"{cost.seconds / small.seconds:.1f} times the time, "
                f"and {cost.megabytes / small.megabytes:.2f} times the memory",
            )
            for name, cost in scaled.items()
        ),
    ]


def window_rows(kilometres):
    """Two workers against one in the QGIS window, and the share of the work that is its own."""
    if not CAN_OPEN:
        return []
    network = {"kilometres": kilometres, "holes": max(round(HOLES_PER_KILOMETRE * kilometres), 1)}
    (alone, _), (both, share) = (measure_in_window(network, workers) for workers in (1, 2))
    return [
        (
            f"two workers against one in the QGIS window, on {kilometres:g} km",
            f"{alone / both:.2f} times as fast, with {share:.0%} of the CPU time in QGIS itself",
        )
    ]


def measure_in_window(network, workers):
    """The wall time of `screen`, and the share of its CPU time that is not its workers'."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        values = {**write_network(folder, **network), **RIVER, "WORKERS": workers}
        values |= dict.fromkeys(OUTPUTS["screen"], str(folder / "network.gpkg"))
        status, printed = run_in_window("network", "screen_as_task", values, name, seconds=7200)
    if status:
        raise RuntimeError(printed[-2000:])
    return tuple(map(float, printed.split()[-2:]))


def screen_as_task(values, store):
    """Inside the window: run in the background, as Processing's dialog does."""
    os.environ["MORIDO_STORE"] = store
    algorithm = QgsApplication.processingRegistry().algorithmById("morido:screen")
    context, feedback, ended = QgsProcessingContext(), QgsProcessingFeedback(), []
    before = os.times()
    task = QgsProcessingAlgRunnerTask(algorithm, values, context, feedback)
    task.executed.connect(lambda succeeded, _: ended.append(succeeded))
    loop = QEventLoop()  # Polling would take time from two workers, and none from one.
    task.executed.connect(loop.quit)
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    *cpu, seconds = (now - then for now, then in zip(os.times(), before))
    print(feedback.textLog(), seconds, sum(cpu[:2]) / sum(cpu))
    return not ended[0]


def measure(network, algorithm="screen", workers=2):
    """The wall time of one run from start to exit, and the peak memory of all its processes."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        values = {**write_network(folder, **network), **RIVER}
        values |= dict.fromkeys(OUTPUTS[algorithm], folder / "network.gpkg")
        if algorithm == "screen":
            values["WORKERS"] = workers
        command = [sys.executable, "-m", "morido", "run", algorithm]
        command += [f"{key}={value}" for key, value in values.items()]
        environment = {**os.environ, "MORIDO_STORE": str(folder / "store")}
        with (folder / "log").open("wb") as log:
            start, peak = time.perf_counter(), 0.0
            process = subprocess.Popen(command, stdout=log, stderr=log, env=environment)
            while not _ends_soon(process):
                peak = max(peak, _megabytes(process.pid))
            seconds = time.perf_counter() - start
        if process.returncode:
            raise RuntimeError((folder / "log").read_text(encoding="utf-8")[-2000:])
        return Cost(seconds, peak)


def _ends_soon(process):
    try:
        process.wait(0.5)
    except subprocess.TimeoutExpired:
        return False
    return True


def _megabytes(pid):
    """Of a process and its descendants. The proportional set size counts a shared page once."""
    parent, total = psutil.Process(pid), 0
    for process in (parent, *parent.children(recursive=True)):
        with suppress(psutil.Error):  # It has just ended.
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.rss)
    return total / 2**20


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kilometres", type=float, default=100.0)
    parser.add_argument("--window", action="store_true")
    asked = parser.parse_args()
    start_qgis()
    found = window_rows(asked.kilometres / 10) if asked.window else rows(asked.kilometres)
    print(table(("work", "measured"), found))
