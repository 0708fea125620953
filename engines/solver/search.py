"""Find the discrete choices and prove their gap. Cheap tries come first; each is accepted only against a true bound."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from engines.market.arrays import Array, Mask
from engines.solver.program import Point, Program

INTEGRAL = 1e-6
NEGLIGIBLE = 0.01  # $
FEW_CHOICES = 120  # a MILP this small is as quick as the tries before it
MOST_POLISHES = 8
NUDGE = 1e-4  # MW


@dataclass(frozen=True)
class Found:
    """An optimum of the LP that is left when every discrete choice is fixed."""

    program: Program
    point: Point
    proved: float
    gap: float


def stake(program: Program, x: Array) -> float:
    """What a gap is a fraction of: the offered cost of what the run could decide.

    Constants, negative offers and penalties stay out of it, or they would hide a poor commitment.
    """
    return max(1.0, float(np.where(program.violation, 0, np.maximum(program.cost, 0)) @ (x - program.lower)))


def _with_choices(program: Program, x: Array, proved: float, certain: bool = False) -> Found | None:
    fixed = program.fixing(program.integer, x)
    if (point := fixed.solve() if certain else fixed.attempt()) is None:
        return None
    short = point.cost - proved
    return Found(fixed, point, proved, 0.0 if short <= NEGLIGIBLE else short / stake(program, point.x))


def _polished(program: Program, found: Found, minor: Mask) -> Found:
    """Flip each minor choice that holds a resource at an edge which it would pay to cross.

    A unit at a ramp break point, or an idle store, fits either value of its binary. Left on the wrong one it would sit
    out of merit: within the gap, but plain to see beside the price.
    """
    system, columns = program.system, np.flatnonzero(minor & program.undecided)
    for _ in range(MOST_POLISHES if len(columns) and found.gap else 0):
        x = found.point.x
        step = 1 - 2 * x[columns]
        pays = found.program.reduced_cost(found.point)[columns] * step < -NEGLIGIBLE
        if not pays.any():
            break
        entries = system.matrix[:, columns[pays]].tocoo()
        after = (system.matrix @ x - system.bound)[entries.row] + entries.data * step[pays][entries.col]
        broken = np.where(system.equality[entries.row], np.abs(after), after) > INTEGRAL
        flips = np.delete(columns[pays], entries.col[broken])
        flipped = x.copy()
        flipped[flips] = 1 - x[flips]
        better = _with_choices(program, flipped, found.proved) if len(flips) else None
        if better is None or better.point.cost > found.point.cost - NEGLIGIBLE:
            break
        found = better
    return found


def _branch_and_bound(program: Program, whole: Program, near: Point, gap: float, certain: bool) -> Point | None:
    """The solver's gap is relative to its own objective, which differs from the stake."""
    moving = program.upper > program.lower
    objective = abs(float(program.cost[moving] @ near.x[moving]))
    allowed = max(gap * stake(whole, near.x), NEGLIGIBLE / 2)
    return program.attempt(min(allowed / max(objective, 1.0), max(gap, 1e-6)), expect_feasible=certain)


def _tries(program: Program, relaxation: Point, guess: Array, major: Mask, gap: float) -> Iterator[Array]:
    """Relax-and-fix: branch only on what the relaxation left fractional, first with the minor choices as guessed."""
    undecided = program.undecided
    integral = undecided & (np.abs(relaxation.x - relaxation.x.round()) < INTEGRAL)
    minor = undecided & ~major & ~np.isnan(guess)
    dives = [program.fixing(integral, relaxation.x)]
    if minor.any() and (undecided & major & ~integral).any():
        dives.insert(0, program.fixing(integral | minor, np.where(minor, guess, relaxation.x)))
    for dive in dives:
        if point := _branch_and_bound(dive, program, relaxation, gap / 2, certain=False):
            yield point.x


def search(
    program: Program, gap: float, guess: Array, major: Mask, proved: float, relaxation: Point | None = None
) -> Found:
    """`guess` is NaN where there is none, and `major` marks commitments. `proved` is a bound from a looser model."""
    undecided = program.undecided
    if not undecided.any():
        point = program.solve()
        return Found(program, point, point.cost, 0.0)

    def good(x: Array) -> Found | None:
        found = _with_choices(program, x, proved)
        found = found and _polished(program, found, ~major)
        return found if found and found.gap <= gap else None

    guessed = program.shortcuts and not np.isnan(guess[undecided]).any()
    untried = guessed and relaxation is not None
    if guessed and not untried and (found := good(guess)):
        return found
    relaxation = relaxation or program.relaxed().solve()
    proved = max(proved, relaxation.cost)
    whole = (np.abs(relaxation.x - relaxation.x.round())[undecided] < INTEGRAL).all()
    if program.shortcuts and whole and (found := good(relaxation.x)):
        return found
    if program.shortcuts and undecided.sum() > FEW_CHOICES:
        for x in chain([guess] if untried else [], _tries(program, relaxation, guess, major, gap)):
            if found := good(x):
                return found
    for wanted in (gap, gap / 10, 0.0):
        best = _branch_and_bound(program, program, relaxation, wanted, certain=True) or program.solve()
        found = _with_choices(program, best.x, max(proved, best.proved), certain=True)
        if found and (found.gap <= gap or not wanted or best.stopped):
            return _polished(program, found, ~major)
    raise AssertionError("the last round always returns")


def pricing_point(program: Program, point: Point) -> Point:
    """V3: duals at which no constraint that is only just met prices at its penalty.

    Such a constraint's violation is zero, and so is its reduced cost. Easing the constraint by a hair moves the duals
    to the offers' side of the kink. If that runs into another penalty, the hair becomes free instead.
    """
    unused = program.violation & (point.x <= INTEGRAL) & (program.upper > 0)
    eased = np.zeros_like(unused)
    for attempt in range(4):
        at_penalty = unused & (program.cost > 0) & (program.reduced_cost(point) <= 1e-7 * program.cost)
        if not (at_penalty & ~eased).any():
            break
        eased |= at_penalty
        program = replace(
            program,
            cost=np.where(eased, 0.0, program.cost),
            lower=np.where(eased, NUDGE if attempt == 0 else 0.0, program.lower),
            upper=np.where(eased, NUDGE * (attempt + 1), program.upper),
        )
        point = program.attempt() or point
    return point
