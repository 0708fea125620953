"""A row of the flows table, for a line, an interface or an intertie."""

from typing import Any

import numpy as np

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.rules.reserve import STEP


def check_row(
    periods: Periods, name: str, now: Any, flow: Vector, forward: Vector, reverse: Vector, held: Any = 0.0
) -> Vector:
    return check_rows(periods, [name], now, flow[None], forward[None], reverse[None], held)[0]


def check_rows(
    periods: Periods, names: list[str], now: Any, flow: Vector, forward: Vector, reverse: Vector, held: Any = 0.0
) -> Vector:
    """Check rows of the flows table, and return their shadow prices with the signs of the flows."""
    table = periods.axis.flows.numbers(names, periods.span)
    mw, limit, price = table["mw"], table["limit"], table["shadow_price"]
    now = now & ~np.isnan(mw)
    periods.breaches("flow", names, now & (abs(mw - flow) > 2 * MW), mw=mw, due=flow)
    found = np.nan_to_num(abs(limit), nan=np.inf, posinf=np.inf)
    as_forward = (flow > -2 * MW) & np.isclose(found, forward, rtol=0, atol=MW)
    as_reverse = (flow < 2 * MW) & np.isclose(found, reverse, rtol=0, atol=MW)
    wrong = now & ~(as_forward | as_reverse | np.isnan(flow))
    periods.breaches("flow_limit", names, wrong, mw=limit, due=np.where(flow < 0, reverse, forward))
    slack = (flow + held < forward - STEP) & (-flow < reverse - STEP)  # N3: reserve takes room on an intertie
    periods.breaches(
        "idle_shadow_price", names, now & periods.priced & slack & (abs(price) > PRICE), price=price, mw=flow
    )
    signed = abs(np.nan_to_num(price)) * np.where(flow - forward > -flow - reverse, 1, -1)
    return np.where(now, np.where(forward + reverse > 2 * STEP, signed, np.where(signed == 0, 0.0, np.nan)), 0.0)
