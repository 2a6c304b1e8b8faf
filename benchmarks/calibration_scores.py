"""The calibration's tables and figure, from rows with a `seed`, a `pf` and a share that `failed`.

The slopes of one site share their ground and logs, so every interval resamples whole sites.
"""

from collections import Counter

import numpy as np
from matplotlib.figure import Figure
from true_sites import KINDS

CLASSES = (0, 0.001, 0.01, 0.05, 0.2, 0.5, 0.8, np.inf)
RESAMPLES = 2000


class Sample:
    """The rows that have a P_F. Each statistic is an array: as found, and then in each resample."""

    def __init__(self, rows):
        self.rows = [row for row in rows if row["pf"] is not None]
        self.pf, self.failed = self.column("pf"), self.column("failed")
        seeds, site = np.unique(self.column("seed"), return_inverse=True)
        drawn = np.random.default_rng(0).multinomial(
            seeds.size, np.full(seeds.size, 1 / seeds.size), RESAMPLES
        )
        self.weights = np.vstack([np.ones(seeds.size), drawn])[:, site]

    def column(self, name):
        return np.array([row[name] for row in self.rows])

    def mean(self, values, among=True):
        weights = self.weights * among
        with np.errstate(invalid="ignore"):
            return (weights * values).sum(axis=1) / weights.sum(axis=1)

    def brier(self, given, among=True):
        """The mean square of P_F less the outcome, which is 1 with the chance `failed`."""
        return self.mean(given**2 - 2 * given * self.failed + self.failed, among)

    def gain(self, rate, among=True):
        """By what share the Brier score beats that of giving every slope this `rate`."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return 1 - self.brier(self.pf, among) / self.brier(rate[:, None], among)

    def classes(self):
        """The name, count, mean P_F and share that fails of each class of P_F that has rows."""
        for low, high in zip(CLASSES, CLASSES[1:]):
            among = (low <= self.pf) & (self.pf < high)
            if among.any():
                name = f"{100 * low:g} to {100 * min(high, 1):g}%"
                yield name, among.sum(), self.pf[among].mean(), self.mean(self.failed, among)


def report(slopes, reaches):
    if any(row["pf"] is not None for row in slopes):
        sample = Sample(slopes)
        _table(("measure", "target", "found (95% interval)"), _targets(sample))
        headings = "kind", "slopes", "mean P_F", "failed", "Brier score"
        gains = "better than the overall rate", "better than its own rate"
        _table((*headings, *gains, "F / true F: median (10% to 90%)"), _kinds(sample))
    for name, sample in _samples(slopes, reaches).items():
        rows = [(*row[:2], _percent(row[2]), _with_interval(row[3])) for row in sample.classes()]
        _table(("P_F given", name.lower(), "mean P_F", "failed (95% interval)"), rows)

    unrated = Counter(
        (row["seed"], row["status"], row["message"]) for row in slopes if row["pf"] is None
    )
    print(f"\n{sum(unrated.values())} of {len(slopes)} slopes have no P_F, and are not scored.")
    for (seed, status, message), count in unrated.items():
        print(f"- seed {seed}, {count} slopes, {status}: {message}")


def _targets(sample):
    rate = sample.mean(sample.failed)
    briers = f"{sample.brier(sample.pf)[0]:.3f} against {sample.brier(rate[0])[0]:.3f}"
    yield (
        "Brier score",
        "30% better than the mean rate",
        f"{_with_interval(sample.gain(rate))} better: {briers}",
    )
    safe, failing = sample.pf < 0.01, sample.pf > 0.5
    if safe.any():
        failed = _with_interval(sample.mean(sample.failed, safe))
        yield f"{safe.sum()} slopes given under 1%", "under 1% fail", f"{failed} fail"
    if failing.any():
        given, failed = sample.mean(sample.pf, failing), sample.mean(sample.failed, failing)
        shares = f"{_percent(given[0])} given, {_percent(failed[0])} fail"
        gap = _with_interval(given - failed, unit="")
        yield (
            f"{failing.sum()} slopes given over 50%",
            "within 15 points",
            f"{gap} points: {shares}",
        )


def _kinds(sample):
    kinds, overall = sample.column("kind"), sample.mean(sample.failed)
    ratios = sample.column("fs") / sample.column("true_fs")
    for kind in (*KINDS, "all"):
        among = (kinds == kind) | (kind == "all")
        if among.any():
            own = sample.mean(sample.failed, among)
            yield (
                kind,
                among.sum(),
                _percent(sample.pf[among].mean()),
                _percent(own[0]),
                f"{sample.brier(sample.pf, among)[0]:.3f}",
                *(_with_interval(sample.gain(rate, among)) for rate in (overall, own)),
                "{:.2f} ({:.2f} to {:.2f})".format(*np.percentile(ratios[among], [50, 10, 90])),
            )


def draw(slopes, reaches, path):
    samples = _samples(slopes, reaches)
    figure = Figure((4.2 * len(samples), 3.8), dpi=110, constrained_layout=True)
    panels = figure.subplots(1, len(samples), sharey=True, squeeze=False)[0]
    ends = np.array([1e-4, 1])
    for axes, (name, sample) in zip(panels, samples.items()):
        points = [(given, failed[0], *_interval(failed)) for *_, given, failed in sample.classes()]
        given, failed, low, high = np.clip(points, *ends).T
        axes.fill_between(ends, ends / 2, ends * 2, color="#eeeeee", lw=0, label="a factor of 2")
        axes.loglog(ends, ends, color="#555555", lw=0.8, label="as given")
        axes.vlines(given, low, high, color="#1f2a7a", label="95% interval")
        axes.plot(given, failed, "o", ms=4, color="#1f2a7a", clip_on=False)
        axes.set(title=name, xlabel="P_F given", xlim=ends, ylim=ends)
    panels[0].set_ylabel("Share that fails")
    panels[0].legend(frameon=False, fontsize=8, loc="upper left")
    figure.savefig(path)


def _samples(slopes, reaches):
    both = {"Slopes": slopes, "Reaches": reaches}
    return {
        name: Sample(rows)
        for name, rows in both.items()
        if any(row["pf"] is not None for row in rows)
    }


def _interval(statistic):
    return np.nanpercentile(statistic[1:], [2.5, 97.5], method="nearest")


def _with_interval(statistic, unit="%"):
    found, low, high = (_percent(share, unit) for share in (statistic[0], *_interval(statistic)))
    return f"{found} ({low} to {high})"


def _percent(share, unit="%"):
    if share < -10:
        return f"under -1000{unit}"
    return f"{100 * share:.{int(abs(share) < 0.1) + int(abs(share) < 0.01)}f}{unit}"


def _table(headings, rows):
    print()
    for row in (headings, ["---"] * len(headings), *rows):
        print("|", " | ".join(map(str, row)), "|")
