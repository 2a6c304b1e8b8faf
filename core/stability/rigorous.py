"""The methods that satisfy both force and moment equilibrium."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import clipped, side_by_side
from ..section import Array
from .forces import Forces
from .simplified import Bishop, Janbu, normal_from_vertical
from .slices import Slices
from .solution import LEAST_M_ALPHA, Solution, SolverStatus
from .strength import limited_slope, passive_limit
from .surfaces import take

MAX_ITERATIONS, TRIAL_ITERATIONS = 25, 12
"""Newton steps from one first guess before it is given up, for a result and for a trial. A few
trials in every large batch have no root, and hardly any has one that takes longer. Tuned."""
TOLERANCE, LAST_STEP, LAST_TRIAL_STEP = 1e-7, 3e-4, 5e-3
"""Newton's method ends at this relative residual, or after a step this short, for a result and for
a trial. Tuned."""
MAX_GROWTH, MAX_TURN = 0.4, 0.3
"""The most that one Newton step may change 1/F, as a share, and λ. Tuned."""
NUDGE = 1e-7
"""The step of the finite differences, as a share of 1/F and in λ. Tuned."""
NUDGES = NUDGE * np.array([[0, 0], [1, 0], [0, 1]])
"""The three points at which the residuals are found: no nudge, one of 1/F, and one of λ."""
LEAST_INCLINATION = -0.4
"""A root with a lower λ is spurious: the slices would drag each other up the slope. Tuned."""
PASSIVE_ROUNDS = 3
"""How often the strength of a steep exit is found again from the latest F. Tuned."""


def simplified_for(slices: Slices) -> Bishop:
    """The simplified method that comes closest to a rigorous one on these surfaces."""
    return Janbu(limits_exit=True, corrected=True) if slices.arm is None else Bishop()


def is_plane(slices: Slices) -> Array:
    """Whether each surface is a single straight line."""
    return _is_uniform(slices, slices.sin)


def _is_uniform(slices: Slices, values: Array) -> Array:
    first = values[np.arange(len(values)), slices.width.argmax(axis=1), None]
    return ((np.abs(values - first) < 1e-6) | (slices.width == 0)).all(axis=1)


def base_forces(slices: Slices, forces: Forces, fs: Any) -> tuple[Array, Array]:
    """R and T: the strength of each base and the load along it, with nothing between slices.

    Only passive members make R depend on the safety factor `fs`.
    """
    normal = forces.vertical * slices.cos - forces.horizontal * slices.sin
    normal = normal - forces.pore_pressure * slices.length
    resisting = forces.cohesion * slices.length + normal * forces.tan_friction
    if forces.support is not None:
        resisting += forces.passive_strength(fs)
    return resisting, forces.vertical * slices.sin + forces.horizontal * slices.cos


@dataclass(frozen=True)
class Rigorous:
    """Morgenstern and Price (1965), with X = λ·f(x)·E. A constant f is Spencer's (1967) method."""

    half_sine: bool

    def effective_normal(self, slices: Slices, forces: Forces, solution: Solution) -> Array:
        """N′ on each base (kN/m), allowing for the interslice shear."""
        shear = np.zeros(slices.x.shape) if solution.shear is None else solution.shear
        vertical = forces.vertical - np.diff(np.nan_to_num(shear), prepend=0)
        slope = slices.sin / slices.cos
        if solution.is_limited is not None:
            slope = np.where(solution.is_limited, limited_slope(slices, forces.tan_friction), slope)
        return normal_from_vertical(slices, forces, vertical, solution.fs, slope)

    def solve(self, slices: Slices, forces: Forces) -> Solution:
        """F and λ on each surface.

        A steep exit can leave the equations with no sound root. Unless the surface is only a trial,
        that exit is then treated as passive ground.
        """
        guess = simplified_for(slices).solve(slices, forces)
        solution = self._solved(slices, forces, guess, None)
        is_unsolved = np.isinf(solution.fs) & np.isfinite(guess.fs)
        if not (slices.is_fine and is_unsolved.any()):
            return solution
        is_steep = slices.sin / slices.cos < passive_limit(forces.tan_friction)
        is_steep &= is_unsolved[:, None]
        fs = guess.fs
        for _ in range(PASSIVE_ROUNDS * bool(is_steep.any())):
            solution = self._solved(
                slices, _as_passive(slices, forces, is_steep, fs), guess, is_steep
            )
            fs = np.where(np.isfinite(solution.fs), solution.fs, fs)
        return solution

    def _solved(
        self, slices: Slices, forces: Forces, guess: Solution, is_steep: Array | None
    ) -> Solution:
        driven = guess.status != SolverStatus.NOT_DRIVEN.value
        balance = _Balance.of(slices, forces, self.half_sine)
        is_checked = slices.sin < 0
        if is_steep is not None:
            is_level = np.pad(is_steep, ((0, 0), (1, 0))) | np.pad(is_steep, ((0, 0), (0, 1)))
            balance = replace(balance, shape=balance.shape * ~is_level, is_constant=False)
            is_checked &= ~is_steep
        fall = (slices.length * slices.sin).sum(axis=1) / (slices.width.sum(axis=1) + 1e-300)
        with np.errstate(all="ignore"):
            start = np.where(np.isfinite(guess.fs), 1 / guess.fs, 0.3)
            mobilised, inclination = _roots(
                balance, start, fall, driven & (guess.fs > 0), slices.is_fine
            )
            thrust, m_alpha = balance.thrust(mobilised[:, None], inclination[:, None])
            slant = inclination[:, None] * balance.shape[:, 1:]
            m_alpha = m_alpha / np.sqrt(1 + slant**2)
            reliable = ~((m_alpha < LEAST_M_ALPHA) & is_checked).any(axis=1)
            fs = 1 / mobilised
        # Whatever acts between the slices, moments alone fix F on a circle with no friction, and
        # forces alone on a plane.
        if is_steep is not None:
            is_known = np.zeros(len(slices), dtype=bool)
        elif slices.is_circular:
            is_known = ~(forces.tan_friction * slices.width).any(axis=1)
        else:
            is_known = is_plane(slices)
            if is_known.any():
                is_known &= _is_uniform(slices, forces.tan_friction)
        is_known |= guess.fs == 0
        fs = np.where(is_known, guess.fs, fs)
        interslice = inclination, thrust, slant * thrust, is_steep
        return Solution.checked(fs, driven, np.isfinite(fs), reliable | is_known, *interslice)


def _as_passive(slices: Slices, forces: Forces, is_steep: Array, fs: Array) -> Forces:
    """The steep bases with the strength that Bishop's method gives them, as a cohesion."""
    normal = Bishop().effective_normal(slices, forces, Solution(fs, 0 * fs))
    strength = forces.cohesion + normal * forces.tan_friction / (slices.length + 1e-300)
    cohesion = np.where(is_steep, strength, forces.cohesion)
    return replace(forces, cohesion=cohesion, tan_friction=forces.tan_friction * ~is_steep)


@dataclass(frozen=True)
class _Balance:
    """The equilibrium of each slice. Arrays are (surfaces, slices) unless stated."""

    sin: Array
    cos: Array
    tan_friction: Array
    driving: Array  # along the base
    resisting: Array  # along the base, before the forces between slices
    clamping: Array | None  # adds to that, over F
    shape: Array  # (surfaces, slices + 1): f at each edge
    levers: Array  # (3, surfaces, slices): 1, and how far each base is above and behind the last
    moment: Array  # (surfaces, 1)
    scales: Array  # (surfaces, 2): a typical force and moment
    is_constant: bool

    @classmethod
    def of(cls, slices: Slices, forces: Forces, half_sine: bool) -> _Balance:
        resisting, driving = base_forces(slices, forces, np.inf)
        x, z, span = slices.x, slices.z, slices.width.sum(axis=1, keepdims=True) + 1e-300
        shape = np.ones((len(x), x.shape[1] + 1))
        if half_sine:
            shape[:, 0], shape[:, 1:] = 0, np.sin(np.pi * slices.width.cumsum(axis=1) / span)
        force = np.abs(driving).sum(axis=1, keepdims=True)
        return cls(
            sin=slices.sin,
            cos=slices.cos,
            tan_friction=forces.tan_friction,
            driving=driving,
            resisting=resisting,
            clamping=forces.clamping,
            shape=shape,
            levers=np.array([0 * x + 1, z - z[:, -1:], x[:, -1:] - x]),
            moment=forces.moment.sum(axis=1, keepdims=True),
            scales=side_by_side([force, force * span]),
            is_constant=not half_sine,
        )

    def thrust(self, mobilised: Array, inclination: Array) -> tuple[Array, Array]:
        """E on the exit side of each slice, and its coefficient, for 1/F and λ.

        Along and across a base, E_out·(a + λ·f_out·s) = E_in·(a + λ·f_in·s) + T − R/F, with
        a = cos α + sin α·tan φ/F and s = sin α − cos α·tan φ/F. The recurrence is linear, so
        running products and sums solve it.
        """
        friction = self.tan_friction * mobilised
        a = self.cos + self.sin * friction
        s = (self.sin - self.cos * friction) * inclination
        unbalanced = self.driving - self.resisting * mobilised
        if self.clamping is not None:
            unbalanced -= self.clamping * mobilised**2
        if self.is_constant:
            a += s
            return np.cumsum(unbalanced / a, axis=-1), a
        outgoing = a + s * self.shape[:, 1:]
        growth = np.cumprod((a + s * self.shape[:, :-1]) / outgoing, axis=-1)
        return growth * np.cumsum(unbalanced / outgoing / growth, axis=-1), outgoing

    def linearised(self, mobilised: Array, inclination: Array) -> tuple[Array, Array, Array]:
        """The force left at the exit, the moment left over, and the least coefficient of E.

        The first two are (3, surfaces): the value, and its derivatives by ln(1/F) and by λ.
        """
        if self.is_constant:
            force, moment, least = self._spencer(mobilised[:, None], inclination[:, None])
        else:
            mobilised, inclination = mobilised * (1 + NUDGES[:, :1]), inclination + NUDGES[:, 1:]
            thrust, coefficient = self.thrust(mobilised[..., None], inclination[..., None])
            _, drop, run = self.levers[..., :-1] - self.levers[..., 1:]
            moment = np.einsum("kns,ns->kn", thrust[..., :-1], drop)
            slant = np.einsum("kns,ns->kn", thrust[..., :-1], run * self.shape[:, 1:-1])
            force, moment, least = thrust[..., -1], moment - inclination * slant, coefficient[0]
            force[1:], moment[1:] = (force[1:] - force[0]) / NUDGE, (moment[1:] - moment[0]) / NUDGE
        moment[0] += self.moment[:, 0]
        return force / self.scales[:, 0], moment / self.scales[:, 1], least.min(axis=-1)

    def _spencer(self, mobilised: Array, inclination: Array) -> tuple[Array, Array, Array]:
        """With f = 1 each slice adds a net force Q to E, so plain sums of Q serve."""
        friction = self.tan_friction * mobilised
        by_friction = friction * (self.sin - self.cos * inclination)
        coefficient = self.cos + self.sin * inclination + by_friction
        resisting, net = self.resisting * mobilised, np.empty((3, *friction.shape))
        unbalanced = self.driving - resisting
        if self.clamping is not None:
            clamping = self.clamping * mobilised**2
            unbalanced, resisting = unbalanced - clamping, resisting + 2 * clamping
        np.divide(unbalanced, coefficient, out=net[0])
        np.divide(-resisting - net[0] * by_friction, coefficient, out=net[1])
        np.divide(net[0] * (friction * self.cos - self.sin), coefficient, out=net[2])
        force, by_height, by_distance = (net.transpose(1, 0, 2) @ self.levers.transpose(1, 2, 0)).T
        moment = by_height - inclination[:, 0] * by_distance
        moment[2] -= by_distance[0]
        return force, moment, coefficient


def _roots(balance: _Balance, start: Array, fall: Array, is_wanted: Array, is_fine: bool) -> Array:
    """(2, surfaces): 1/F and λ, by Newton's method from up to three first guesses of λ."""
    found, rows = np.full((2, start.size), np.nan), np.flatnonzero(is_wanted)
    if rows.size:
        guesses = 0.7 * clipped(fall[rows], 0, 1)
        found[:, rows] = _newton(take(balance, rows), start[rows], guesses, is_fine)
    rows = rows[np.isnan(found[0, rows])]
    if rows.size:
        # So few are left that the other two guesses cost no more together than one alone.
        twice, guesses = np.tile(rows, 2), np.r_[clipped(fall[rows], 0.4, 3), 0 * fall[rows]]
        steep, level = np.hsplit(_newton(take(balance, twice), start[twice], guesses, is_fine), 2)
        found[:, rows] = np.where(np.isnan(steep[0]), level, steep)
    return found


def _newton(balance: _Balance, mobilised: Array, inclination: Array, is_fine: bool) -> Array:
    """1/F and λ from a first guess; NaN where no admissible root is found."""
    found = np.full((2, mobilised.size), np.nan)
    rows = np.arange(mobilised.size)
    now, last = np.array([[mobilised, inclination], [mobilised / 2, inclination * 0]])
    steps, last_step = (
        (MAX_ITERATIONS, LAST_STEP) if is_fine else (TRIAL_ITERATIONS, LAST_TRIAL_STEP)
    )
    for _ in range(steps):
        (force, force_f, force_l), (moment, moment_f, moment_l), least = balance.linearised(*now)
        sound = least > 0
        determinant = force_f * moment_l - force_l * moment_f
        growth = (force_l * moment - moment_l * force) / determinant
        turn = (moment_f * force - force_f * moment) / determinant
        growth_size, turn_size = abs(growth), abs(turn)
        step = np.array([now[0] * growth, turn])
        # Convergence is quadratic, so a step this short needs no further check.
        is_last = np.maximum(growth_size, turn_size) < last_step
        done = sound & (is_last | (np.maximum(abs(force), abs(moment)) < TOLERANCE))
        if done.any():
            root = np.where(is_last, now + step, now)
            admissible = done & (root[1] > LEAST_INCLINATION)
            found[:, rows[admissible]] = root[:, admissible]
        step /= np.maximum(np.maximum(growth_size / MAX_GROWTH, turn_size / MAX_TURN), 1)
        # Beyond a pole of E the equations mean nothing, so go back halfway.
        now, last = np.where(sound, now + step, (last + now) / 2), np.where(sound, now, last)

        (going,) = (~done & (now[1] > 2 * LEAST_INCLINATION) & (now[0] > 0)).nonzero()
        if not going.size:
            break
        if going.size < rows.size:
            balance, rows = take(balance, going), rows[going]
            now, last = now[:, going], last[:, going]
    return found
