"""Morido beside pyslope and xslope, and on a whole network. It rewrites the manual's table.

python benchmarks/speed.py PYTHON_WITH_QGIS [KILOMETRES]
"""

import json
import os
import platform
import re
import subprocess
import sys
import timeit
from importlib.metadata import version
from pathlib import Path

from manual import publish, table
from peers import Slope, by_morido, by_pyslope, by_xslope

from morido.core.reliability import failure_probability
from morido.core.stability import safety_factor

ACADS = Slope(10, 20, ((-5, 20, 3, 19.6),))
LAYERED = Slope(5, 11, ((0, 19, 5, 32), (-2.5, 17, 28, 0), (-6, 11.5, 20, 0), (-14, 20, 0, 34)))
SEAM = Slope(5, 11, ((0, 19, 5, 32), (-2.5, 17, 40, 0), (-2.8, 11.5, 12, 0), (-14, 20, 0, 34)))
PEERS = (("pyslope", by_pyslope), ("xslope", by_xslope))

PLUGIN_START = """
import time
from qgis.core import QgsApplication
application = QgsApplication([], False)
application.initQgis()
start = time.perf_counter()
import morido
morido.classFactory(None).initProcessing()
print(time.perf_counter() - start, flush=True)
"""


def seconds(work, runs):
    return min(timeit.repeat(work, number=1, repeat=runs))


def searches():
    for name, case in (("ACADS 1a", ACADS), ("four layers", LAYERED)):
        own = by_morido(case)
        took = seconds(own, 50)
        yield f"Bishop search, {name}", f"{took * 1e3:.1f} ms"
        for peer, by_peer in PEERS:
            search = by_peer(case)
            ratio, excess = seconds(search, 3) / took, own() / search() - 1
            measured = f"{ratio:.0f} times faster, F {excess:+.2%}"
            yield f"… against {peer} {version(peer)}", measured
    cut = ACADS.section()
    spencer = seconds(lambda: safety_factor(cut, "right", method="spencer"), 20)
    ratio = spencer / seconds(by_morido(ACADS), 50)
    yield "Spencer search, ACADS 1a", f"{ratio:.1f} times as long as Bishop's"


def probabilities():
    for name, case in (("four layers", LAYERED), ("four layers with a seam", SEAM)):
        cut = case.section()
        took = seconds(
            lambda cut=cut: failure_probability(safety_factor(cut, "right", search="auto")), 20
        )
        share = took / seconds(by_pyslope(case), 3)
        measured = f"{took * 1e3:.0f} ms, or {share:.2f} of pyslope's time for F alone"
        yield f"F and system P_F, {name}", measured


def in_qgis(python, kilometres="100"):
    def printed(*words):
        offscreen = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
        return subprocess.run([python, *words], stdout=subprocess.PIPE, env=offscreen).stdout

    start = min(float(printed("-c", PLUGIN_START)) for _ in range(5))
    yield "loading the plugin", f"{start:.2f} s"
    here = str(Path(__file__).parent)
    script = f"import sys; sys.path[:0] = [{here!r}]; import json, network; "
    script += f"print(json.dumps(list(network.rows({float(kilometres)}))))"
    yield from json.loads(printed("-c", script).splitlines()[-1])


def machine():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    cores = f"{os.cpu_count()} cores of an {model[1] if model else platform.machine()}"
    return f"On {cores}. The searches used NumPy {version('numpy')}."


if __name__ == "__main__":
    rows = [*searches(), *probabilities(), *in_qgis(*sys.argv[1:])]
    publish("speed.md", "speed", f"{table(['work', 'measured'], rows)}\n\n{machine()}")
