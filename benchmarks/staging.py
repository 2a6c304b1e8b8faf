"""Stage plans against analysing every schedule, their cost in time, and Asaoka's method in noise.

python benchmarks/staging.py grid [SEED ...]
python benchmarks/staging.py time [SEED ...]
python benchmarks/staging.py asaoka
"""

import sys
import time

import numpy as np

from morido.core.design.monitoring import asaoka
from morido.core.design.staging import Options, plan_stages
from morido.core.design.staging.schedules import Schedules, stopping_heights
from morido.core.errors import NoResultError
from morido.core.screening import analyse_cuts
from morido.core.section import Place, StationSection
from morido.tests.staging import fills


def against_grid(seeds):
    options = Options(lift_step=1, rests=(60, 240), most_stages=3, most_pf=1, survey_sizes=())
    print("seed  schedules  loss/least")
    for seed in seeds or range(6):
        plan = plan_stages(fills.varied(seed), options)
        heights = stopping_heights(0, plan.clay.fill.height, options.lift_step)
        schedules = Schedules.every(heights, options.rests, options.most_stages)
        ratio = plan.choice.loss / fills.least_by_full_analysis(plan, schedules)
        print(f"{seed:4d} {len(schedules):10d} {ratio:11.3f}", flush=True)


def against_screening(seeds):
    sections = {seed: fills.varied(seed) for seed in seeds or range(6)}
    print("case  lifts  plan (s)  plan/screening")
    for name, fill in {**sections, "peat": fills.on_peat(), "safe": fills.planned(5, 45)}.items():
        start = time.process_time()
        list(analyse_cuts([StationSection(Place("A", 0, 0, 1), fill)]))
        screened = time.process_time()
        lifts = len(plan_stages(fill).stages)
        took = time.process_time() - screened
        print(f"{name:>4} {lifts:6d} {took:9.2f} {took / (screened - start):15.1f}", flush=True)


def against_terzaghi(_, count=100):
    print("reached  noise  answered  within 5%  within its limits")
    for reached, noise in ((0.9, 0.01), (0.8, 0.01), (0.8, 0.003), (0.7, 0.003), (0.7, 0.01)):
        fits = []
        for seed in range(count):
            try:
                fits.append(asaoka(*fills.terzaghi_record(seed, reached, noise, final=1)))
            except NoResultError:
                continue
        near = np.mean([abs(fit.final - 1) <= 0.05 for fit in fits])
        covered = np.mean([fit.low <= 1 <= fit.high for fit in fits])
        print(f"{reached:7.0%} {noise:6.1%} {len(fits) / count:9.0%} {near:10.0%} {covered:18.0%}")


if __name__ == "__main__":
    checks = {"grid": against_grid, "time": against_screening, "asaoka": against_terzaghi}
    checks[sys.argv[1]]([int(number) for number in sys.argv[2:]])
