"""Find the discrete choices and prove their gap. Cheap tries come first; each is accepted only against a true bound."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from engines.market.arrays import Array, Mask, dot
from engines.solver.program import Point, Program

INTEGRAL = 1e-6
NEGLIGIBLE = 0.01  # $
PRECISION = 1e-7  # of a cost; the solver's tolerance, at a penalty's price, comes to more than a cent
FEW_CHOICES = 120  # a MILP this small is as quick as the tries before it
HANDFUL = 50  # choices, such as two units' hours; the best of so few takes little longer than a good one
WIDTHS = (1, 2)  # hours around a start or stop that a try may move it by
NODES_A_TRY = 100
MOST_POLISHES = 8


@dataclass(frozen=True)
class Hints:
    """What the model knows of its discrete choices, by column."""

    guess: Array
    """NaN where there is none."""
    major: Mask
    """The commitments."""
    doubtful: Callable[[Point, int], Mask]
    """The commitments worth opening again, given the relaxation and a width."""


@dataclass(frozen=True)
class Found:
    """An optimum of the LP that is left when every discrete choice is fixed."""

    program: Program
    point: Point
    proved: float
    gap: float


def stake(program: Program, x: Array) -> float:
    """What a gap is a fraction of: the offered cost of what the run could decide.

    Constants, negative offers, penalties and RT's tail stay out of it, or they would hide a poor commitment.
    """
    counted = program.published & ~program.violation
    return max(1.0, dot(np.where(counted, np.maximum(program.judged_cost, 0), 0), x - program.lower))


def _with_choices(program: Program, x: Array, proved: float, certain: bool = False) -> Found | None:
    fixed = program.fixing(program.integer, x)
    if (point := fixed.solve() if certain else fixed.attempt()) is None:
        return None
    return Found(fixed, point, proved, gap_of(program, point, proved))


def gap_of(program: Program, point: Point, proved: float) -> float:
    short = dot(program.judged_cost, point.x) - proved
    return 0.0 if short <= max(NEGLIGIBLE, PRECISION * abs(point.cost)) else short / stake(program, point.x)


def within_narrower_bounds(program: Program, narrowed: Program) -> Found | None:
    """An LP's optimum within narrower bounds. Its reduced costs cap what the wider ones could save."""
    if (point := narrowed.attempt()) is None:
        return None
    cut = (narrowed.lower > program.lower) | (narrowed.upper < program.upper)
    slope, x = program.reduced_cost(point)[cut], point.x[cut]
    proved = point.cost + float(slope @ (np.where(slope < 0, program.upper[cut], program.lower[cut]) - x))
    return Found(narrowed, point, proved, gap_of(program, point, proved))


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


def _branch_and_bound(
    program: Program, near: Point, allowed: float, gap: float, cutoff: float = np.inf
) -> Point | None:
    """To within `allowed` dollars. The solver's gap is relative to its own objective, which differs from the stake."""
    moving = program.upper > program.lower
    objective = abs(dot(program.judged_cost[moving], near.x[moving]))
    relative = min(max(allowed, NEGLIGIBLE / 2) / max(objective, 1.0), max(gap, 1e-6))
    return program.judged().attempt(relative, expect_feasible=cutoff == np.inf, cutoff=cutoff)


def _neighbourhoods(program: Program, relaxation: Point, hints: Hints) -> Iterator[Program]:
    """Relax-and-fix: leave open only the choices that the relaxation left fractional, and then more around them."""
    undecided, guess, major = program.undecided, hints.guess, hints.major
    integral = undecided & (np.abs(relaxation.x - relaxation.x.round()) < INTEGRAL)
    minor = undecided & ~major & ~np.isnan(guess)
    if minor.any() and (undecided & major & ~integral).any():
        yield program.fixing(integral | minor, np.where(minor, guess, relaxation.x))
    yield program.fixing(integral, relaxation.x)
    for width in WIDTHS if (undecided & major).any() else ():
        held = integral & ~hints.doubtful(relaxation, width)
        if 2 * held.sum() > undecided.sum():  # or the whole search would take little longer
            yield program.fixing(held, relaxation.x)


def _tries(program: Program, relaxation: Point, hints: Hints, gap: float, proved: float) -> Iterator[Array]:
    allowed = gap * stake(program, relaxation.x)
    for near in _neighbourhoods(program, relaxation, hints):
        brief = replace(near, node_limit=min(near.node_limit, NODES_A_TRY))
        if point := _branch_and_bound(brief, relaxation, allowed / 2, gap / 2, proved + allowed + NEGLIGIBLE):
            yield point.x


def search(program: Program, gap: float, hints: Hints, proved: float, relaxation: Point | None = None) -> Found:
    """`proved` is a bound from a looser model."""
    undecided, guess = program.undecided, hints.guess
    if not undecided.any():
        point = program.solve()
        return Found(program, point, dot(program.judged_cost, point.x), 0.0)

    def tried(x: Array) -> Found | None:
        found = _with_choices(program, x, proved)
        return found and _polished(program, found, ~hints.major)

    def good(x: Array) -> Found | None:
        found = tried(x)
        return found if found and found.gap <= gap else None

    guessed = program.shortcuts and not np.isnan(guess[undecided]).any()
    untried = guessed and relaxation is not None
    first = tried(guess) if guessed and not untried else None
    if first and first.gap <= gap:
        return first
    relaxation = relaxation or program.relaxed().solve()
    proved = max(proved, relaxation.cost)
    whole = (np.abs(relaxation.x - relaxation.x.round())[undecided] < INTEGRAL).all()
    changed = (np.abs(relaxation.x - guess)[undecided] > 0.5).any()
    if whole and untried and changed and (found := good(guess)) and not found.gap:
        return found  # a tie goes to the standing commitment
    if program.shortcuts and whole and (found := good(relaxation.x)):
        return found
    if first and (short := gap_of(program, first.point, proved)) <= gap:
        return replace(first, proved=proved, gap=short)
    if program.shortcuts and undecided.sum() > FEW_CHOICES:
        for x in chain([guess] if untried else [], _tries(program, relaxation, hints, gap, proved)):
            if found := good(x):
                return found
    if program.shortcuts and undecided.sum() <= HANDFUL and not program.real_time:
        brief = replace(program, node_limit=min(program.node_limit, NODES_A_TRY))
        if exact := _branch_and_bound(brief, relaxation, 0, 0):
            proved = max(proved, exact.proved)
            if found := good(exact.x):
                return found
    best = relaxation
    for wanted in (gap, gap / 2, 0.0):  # each round knows better than the last what the gap comes to in dollars
        best = _branch_and_bound(program, best, wanted * stake(program, best.x), wanted) or program.judged().solve()
        found = _with_choices(program, best.x, max(proved, best.proved), certain=True)
        if found and found.gap > gap and np.isnan(best.proved):
            return replace(_polished(program, found, ~hints.major), gap=np.nan)
        if found and (found.gap <= gap or not wanted or best.stopped):
            return _polished(program, found, ~hints.major)
    raise AssertionError("the last round always returns")
