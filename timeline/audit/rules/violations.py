"""V1, V2: every violation is reported at its penalty, and none is invented."""

import numpy as np

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.case.settings import DEFAULT_PENALTIES
from timeline.case.values import Points

AMOUNT = 2 * MW  # a violation sums many rounded cells


def step_prices(penalty: Points, amount: Vector) -> tuple[Vector, Vector]:
    """The price of the last step reached, just below and just above an amount."""
    prices, ends = np.array(penalty).T
    below, above = (prices[np.searchsorted(ends[:-1], amount + shift)] for shift in (-AMOUNT, AMOUNT))
    return below, above


def check_violations(periods: Periods) -> None:
    """Call it last: the other checks fill `periods.excess`."""
    reported = periods.axis.violations
    for key in dict.fromkeys([*periods.excess, *reported.index]):
        constraint, name = key
        due = periods.excess.get(key, np.zeros(periods.size))
        amount = reported.get("amount", key, periods.span) if key in reported.index else np.full(periods.size, np.nan)
        found = np.nan_to_num(amount)
        values = {"constraint": constraint, "found": found, "due": due}
        periods.breach("unreported_violation", name, due > found + AMOUNT, **values)
        periods.breach("invented_violation", name, (found > due + AMOUNT) | (amount < 0), **values)
        if constraint in DEFAULT_PENALTIES and found.any():
            low, high = step_prices(periods.case.settings.penalty(constraint), found)
            price = reported.get("penalty", key, periods.span)
            wrong = (price < low - PRICE) | (price > high + PRICE)
            periods.breach("penalty", name, wrong, constraint=constraint, found=price, due=low)
