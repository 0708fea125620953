"""A row of the flows table, for a line, an interface or an intertie."""

from typing import Any

import numpy as np

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.rules.reserve import STEP


def check_row(periods: Periods, name: str, now: Any, flow: Vector, forward: Vector, reverse: Vector) -> Vector:
    """Check a row of the flows table, and return its shadow price with the sign of the flow."""
    mw, limit, price = (
        periods.axis.flows.get(column, name, periods.span) for column in ("mw", "limit", "shadow_price")
    )
    now = now & ~np.isnan(mw)
    periods.breach("flow", name, now & (abs(mw - flow) > 2 * MW), mw=mw, due=flow)
    found = np.nan_to_num(abs(limit), nan=np.inf, posinf=np.inf)
    as_forward = (flow > -2 * MW) & np.isclose(found, forward, rtol=0, atol=MW)
    as_reverse = (flow < 2 * MW) & np.isclose(found, reverse, rtol=0, atol=MW)
    wrong = now & ~(as_forward | as_reverse | np.isnan(flow))
    periods.breach("flow_limit", name, wrong, mw=limit, due=np.where(flow < 0, reverse, forward))
    slack = (flow < forward - STEP) & (-flow < reverse - STEP)
    periods.breach("idle_shadow_price", name, now & periods.priced & slack & (abs(price) > PRICE), price=price, mw=flow)
    signed = abs(np.nan_to_num(price)) * np.where(flow - forward > -flow - reverse, 1, -1)
    return np.where(now, np.where(forward + reverse > 2 * STEP, signed, np.where(signed == 0, 0.0, np.nan)), 0.0)
