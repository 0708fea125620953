"""V3: which price a run gives at a kink, where a range of duals is optimal."""

from dataclasses import replace

import numpy as np

from engines.market.arrays import Mask
from engines.solver.program import Point, Program

HAIR = 1e-4  # MW
AT_BOUND = 1e-6  # MW
MARGINAL = 5e-4  # $/MWh; a smaller reduced cost is only tie-breaks


def _unsettled(program: Program, point: Point, demand: Mask) -> Mask:
    """The demands whose price is not what one MW less would save, as far as one solution shows."""
    row, column, value, (rows, _) = program.system.entries_beside(demand)
    x, is_demand = point.x[column], demand[column]
    gives_way = np.where(value > 0, x - program.lower[column], program.upper[column] - x) > AT_BOUND
    marginal = gives_way & (np.abs(program.reduced_cost(point)[column]) < MARGINAL)
    set_by_an_offer = np.bincount(row[marginal], minlength=rows) > 0
    unsettled = np.zeros_like(demand)
    unsettled[column[is_demand]] = (~set_by_an_offer | point.inherited)[row[is_demand]]
    return unsettled


def _off_the_penalties(program: Program, point: Point, unused: Mask) -> Point:
    """No constraint that is only just met prices at its penalty.

    Such a constraint's violation is zero, and so is its reduced cost. Easing the constraint by a hair moves the duals
    to the offers' side of the kink. If that runs into another penalty, the hair becomes free instead.
    """
    eased = np.zeros_like(unused)
    for attempt in range(4):
        at_penalty = unused & (program.cost > 0) & (program.reduced_cost(point) <= 1e-7 * program.cost)
        if not (at_penalty & ~eased).any():
            break
        eased |= at_penalty
        program = replace(
            program,
            cost=np.where(eased, 0.0, program.cost),
            untied_cost=np.where(eased, 0.0, program.untied_cost),
            lower=np.where(eased, HAIR if attempt == 0 else 0.0, program.lower),
            upper=np.where(eased, HAIR * (attempt + 1), program.upper),
        )
        point = program.attempt() or point
    return point


def pricing_point(program: Program, point: Point, demand: Mask) -> Point:
    """Duals at which the last MW dispatched sets the price. `demand` marks the columns that hold it.

    Left alone, a solver may stop anywhere in a kink: at the offer of a unit that is off, or at the relaxation's price,
    which has start-up in it. Taking a little off the demand leaves it no choice.
    """
    unused = program.violation & (point.x <= AT_BOUND) & (program.upper > 0)
    if (unsettled := _unsettled(program, point, demand & program.published)).any():
        less = unsettled * HAIR / 4
        program = replace(program, lower=program.lower - less, upper=program.upper - less)
        point = program.attempt() or point
    return _off_the_penalties(program, point, unused)
