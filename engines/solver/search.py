"""Find the discrete choices and prove their gap. Cheap tries come first; each is accepted only against a true bound."""

from dataclasses import dataclass, replace

import numpy as np

from engines.market.arrays import Array
from engines.solver.program import Point, Program

INTEGRAL = 1e-6
NEGLIGIBLE = 0.01  # $
FEW_CHOICES = 120  # a MILP this small is as quick as the tries before it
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


def _branch_and_bound(program: Program, whole: Program, near: Point, gap: float, certain: bool) -> Point | None:
    """The solver's gap is relative to its own objective, which differs from the stake."""
    moving = program.upper > program.lower
    objective = abs(float(program.cost[moving] @ near.x[moving]))
    allowed = max(gap * stake(whole, near.x), NEGLIGIBLE / 2)
    return program.attempt(min(allowed / max(objective, 1.0), max(gap, 1e-6)), expect_feasible=certain)


def search(program: Program, gap: float, guess: Array, proved: float, relaxation: Point | None = None) -> Found:
    """`guess` is NaN where there is none. `proved` is a lower bound already known, from a looser model."""
    undecided = program.undecided
    if not undecided.any():
        point = program.solve()
        return Found(program, point, point.cost, 0.0)

    def good(x: Array) -> Found | None:
        found = _with_choices(program, x, proved)
        return found if found and found.gap <= gap else None

    guessed = program.shortcuts and not np.isnan(guess[undecided]).any()
    tried = _with_choices(program, guess, proved) if guessed and np.isfinite(proved) else None
    if tried and tried.gap <= gap:
        return tried
    relaxation = relaxation or program.relaxed().solve()
    proved = max(proved, relaxation.cost)
    integral = undecided & (np.abs(relaxation.x - relaxation.x.round()) < INTEGRAL)
    if program.shortcuts and (integral == undecided).all() and (found := good(relaxation.x)):
        return found
    if program.shortcuts and undecided.sum() > FEW_CHOICES:
        if guessed and (found := good(guess)):
            return found
        dive = _branch_and_bound(program.fixing(integral, relaxation.x), program, relaxation, gap / 4, certain=False)
        if dive and (found := good(dive.x)):
            return found
    for wanted in (gap, gap / 10, 0.0):
        best = _branch_and_bound(program, program, relaxation, wanted, certain=True) or program.solve()
        found = _with_choices(program, best.x, max(proved, best.proved), certain=True)
        if found and (found.gap <= gap or not wanted):
            return found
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
