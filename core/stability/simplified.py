"""The methods that leave out the shear between slices.

Each is F = Σ resisting / Σ driving, where a slice's terms depend on that slice alone.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import clipped
from ..section import Array
from .forces import Forces
from .slices import Slices
from .solution import LEAST_M_ALPHA, Solution, is_driven
from .strength import limited_slope

MAX_ITERATIONS = 40
"""Newton steps before a surface is reported as not converged. Tuned."""
LAST_STEP, LAST_TRIAL_STEP = 1e-3, 1e-2
"""The iteration ends after a relative step this short, for a result and for a trial. Tuned."""
LEAST_M_ALPHA_SHARE = 0.1
"""In sampling, m_α is held at no less than this share of cos α. Morido's choice."""
SAFE = 1e6
"""The ratio of resistance to load that stands for infinity where nothing drives the mass."""


def ratio_of(resisting: Array, driving: Array) -> Array:
    """Each surface's resistance over its load, from its slices' terms."""
    load = driving.sum(axis=1)
    with np.errstate(over="ignore"):
        ratio = resisting.sum(axis=1) / (load + 1e-300)
    return np.where(load > 0, np.minimum(ratio, SAFE), SAFE)


def _moments(slices: Slices, forces: Forces) -> Array:
    """Each slice's driving moment about its circle's centre, or its push on Van's bar."""
    along_base = forces.vertical * slices.sin + forces.horizontal * slices.cos
    if slices.bar is None:
        return slices.arm * along_base - forces.moment
    push = slices.arm * along_base - forces.moment * slices.bar.per_moment
    push[:, :1] += slices.bar.water
    return push


@dataclass(frozen=True)
class Fellenius:
    """The ordinary method (Matsuo and Kuroda, eq. 14), with N′ = W·cos α − u·l.

    `modified` takes N′ = (W − u·b)·cos α, as the Japanese road standard does.
    """

    modified: bool = False

    def terms(self, slices: Slices, forces: Forces, fs: Any) -> tuple[Array, Array]:
        """Each slice's resisting and driving terms, were the safety factor `fs`."""
        normal = self._normal(slices, forces)
        strength = forces.cohesion * slices.length + normal * forces.tan_friction
        return slices.arm * (strength + forces.passive_strength(fs)), _moments(slices, forces)

    def effective_normal(self, slices: Slices, forces: Forces, solution: Solution) -> Array:
        pressed = 0.0 if forces.support is None else forces.support.normal
        return self._normal(slices, forces) + pressed / np.maximum(solution.fs[:, None], 1e-12)

    def _normal(self, slices: Slices, forces: Forces) -> Array:
        if self.modified:
            buoyant = forces.vertical - forces.pore_pressure * slices.width
            sideways = forces.quake - (0.0 if forces.support is None else forces.support.back)
            return np.maximum(buoyant * slices.cos - sideways * slices.sin, 0)
        total = forces.vertical * slices.cos - forces.horizontal * slices.sin
        return np.maximum(total - forces.pore_pressure * slices.length, 0)

    def correction(self, slices: Slices, forces: Forces) -> Any:
        """The factor on F. Only Janbu's corrected method has one."""
        return 1.0

    def solve(self, slices: Slices, forces: Forces) -> Solution:
        resisting, driving = self.terms(slices, forces, np.inf)
        driven = is_driven(driving)
        load = np.where(driven, driving.sum(axis=1), 1)
        fs = resisting.sum(axis=1) / load
        if (clamping := forces.clamping) is not None:
            over_fs = (slices.arm * clamping).sum(axis=1) / load
            fs = fs / 2 + np.sqrt(np.maximum(fs**2 / 4 + over_fs, 0))
        return Solution.checked(fs, driven, driven, driven)


@dataclass(frozen=True)
class Bishop:
    """Bishop's simplified method (Akai 1961, eq. 1): moments about the centre of a circle.

    On two arcs and a bar the same terms give the Uplift-Van method. Where a base rises more steeply
    than 45° − φ/2, its normal stress is taken as at that angle, unless `limits_exit` is false.
    """

    limits_exit: bool = True

    def _slope(self, slices: Slices, forces: Forces) -> Array:
        """tan α, as far as it sets the normal stress."""
        if self.limits_exit:
            return limited_slope(slices, forces.tan_friction)
        return slices.sin / slices.cos

    def _parts(self, slices: Slices, forces: Forces) -> tuple[Any, Array]:
        """The factor on each base's strength, but for m_α, and the driving terms."""
        return slices.arm, _moments(slices, forces)

    def terms(self, slices: Slices, forces: Forces, fs: Any) -> tuple[Array, Array]:
        """Each slice's resisting and driving terms, were the safety factor `fs`."""
        arm, driving = self._parts(slices, forces)
        resisting = arm * _strength(slices, forces, fs)
        share = 1 + self._slope(slices, forces) * forces.tan_friction / fs
        # A sampled friction angle can take m_α through 0, where the resistance would change sign.
        return resisting / np.maximum(share, LEAST_M_ALPHA_SHARE), driving

    def correction(self, slices: Slices, forces: Forces) -> Any:
        """The factor on F. Only Janbu's corrected method has one."""
        return 1.0

    def effective_normal(self, slices: Slices, forces: Forces, solution: Solution) -> Array:
        fs = solution.fs / self.correction(slices, forces)
        return normal_from_vertical(
            slices, forces, forces.vertical, fs, self._slope(slices, forces)
        )

    def solve(self, slices: Slices, forces: Forces) -> Solution:
        arm, driving = self._parts(slices, forces)
        driven = is_driven(driving)
        lean = self._slope(slices, forces) * forces.tan_friction
        load = np.where(driven, driving.sum(axis=1), np.nan)
        over_fs = None if forces.support is None else arm * forces.clamping
        last_step = LAST_STEP if slices.is_fine else LAST_TRIAL_STEP
        resisting = arm * _strength(slices, forces, np.inf)
        with np.errstate(invalid="ignore", divide="ignore"):
            fs, converged = _root(resisting, over_fs, lean, load, last_step)
            share = 1 + lean / fs[:, None]
        is_small = (share if self.limits_exit else share * slices.cos) < LEAST_M_ALPHA
        is_small &= lean < 0
        fs = fs * self.correction(slices, forces)
        return Solution.checked(fs, driven, converged, ~is_small.any(axis=1))


@dataclass(frozen=True)
class Janbu(Bishop):
    """Janbu's simplified method (Akai 1961, eq. 2): horizontal forces, on any surface."""

    limits_exit: bool = False
    corrected: bool = False

    def _parts(self, slices: Slices, forces: Forces) -> tuple[Array, Array]:
        driving = forces.vertical * slices.sin / slices.cos + forces.horizontal
        return 1 / slices.cos, driving

    def correction(self, slices: Slices, forces: Forces) -> Any:
        """f₀ = 1 + b₁(d/L − 1.4(d/L)²), for a surface that lies d below its chord L."""
        if not self.corrected:
            return 1.0
        run, drop = slices.width.cumsum(axis=1), (slices.length * slices.sin).cumsum(axis=1)
        span, fall = run[:, -1:], drop[:, -1:]
        depth_ratio = (drop * span - run * fall).max(axis=1) / (span**2 + fall**2 + 1e-300)[:, 0]
        is_real = slices.width > 0
        has_cohesion = ((forces.cohesion > 0) & is_real).any(axis=1)
        has_friction = ((forces.tan_friction > 0) & is_real).any(axis=1)
        b1 = np.where(has_friction, np.where(has_cohesion, 0.5, 0.31), 0.69)
        # The fitted parabola peaks here, and Janbu's chart does not fall again.
        depth_ratio = clipped(depth_ratio, 0, 1 / 2.8)
        return 1 + b1 * (depth_ratio - 1.4 * depth_ratio**2)


def normal_from_vertical(
    slices: Slices, forces: Forces, vertical: Array, fs: Array, slope: Array
) -> Array:
    """N′ from each slice's vertical equilibrium under the load `vertical`, with tan α = `slope`."""
    mobilised = slope / np.maximum(fs[:, None], 1e-12)
    if (held := forces.support) is not None:
        pressed = held.normal / np.maximum(fs[:, None], 1e-12) - held.along * mobilised
        vertical = vertical + pressed * slices.cos
    carried = vertical - (forces.pore_pressure + forces.cohesion * mobilised) * slices.width
    return carried / (slices.cos * (1 + forces.tan_friction * mobilised))


def _strength(slices: Slices, forces: Forces, fs: Any) -> Array:
    """[c·b + (W − u·b)·tan φ]/cos α, with what passive members add at the safety factor `fs`."""
    buoyant = forces.vertical - forces.pore_pressure * slices.width
    strength = (forces.cohesion * slices.width + buoyant * forces.tan_friction) / slices.cos
    return strength if forces.support is None else strength + forces.passive_strength(fs)


def _root(
    resisting: Array, over_fs: Array | None, offset: Array, load: Array, last_step: float
) -> tuple[Array, Array]:
    """Solve Σ (resisting + over_fs/F)/(F + offset) = load.

    It is Newton's method on the reciprocal, which is nearly linear.
    """
    pole = np.maximum(-offset.min(axis=1), 0)
    total = np.einsum("ns->n", resisting)
    # This is the root if every slice has the mean offset.
    fs = (total / load) - np.einsum("ns,ns->n", resisting, offset) / (total + 1e-300)
    fs = np.where(fs > 1.2 * pole, fs, pole + total / load)
    is_open = (total > 0) & np.isfinite(fs)
    for _ in range(MAX_ITERATIONS):
        shifted = fs[:, None] + offset
        shares, steeper = resisting / shifted, 0.0
        if over_fs is not None:
            extra = over_fs / (shifted * fs[:, None])
            shares += extra
            steeper = np.einsum("ns->n", extra) / fs
        held = np.einsum("ns->n", shares)
        step = (held / load - 1) * held / (np.einsum("ns->n", shares / shifted) + steeper)
        # Convergence is quadratic, and a root at the pole is approached tenfold a step.
        room = fs - pole
        np.add(fs, np.maximum(step, -0.9 * room), out=fs, where=is_open)
        is_open &= (np.abs(step) > last_step * room) & (room > 1e-8)
        if not is_open.any():
            break
    return fs, ~is_open & np.isfinite(fs)
