"""Which forecasts the DAM and PD see: the real ones, perfect ones, or seeded errors of the real size."""

import numpy as np

from timeline.replays.entries.span import Entry, Span
from timeline.replays.inputs.dispatch_day import DispatchDay
from timeline.replays.ontario import ontario

STAND_INS = {"demand": "the actual (a perfect forecast)", "wind": "the short-term forecast (nearly perfect)"}


def _is_forecast(day: DispatchDay, quantity: str) -> bool:
    if quantity == "wind":
        return bool(np.isfinite(day.day_ahead_totals["wind"]).any())
    return bool((day.demand.day_ahead != day.demand.hourly).any())


def forecast_settings(span: Span, seed: int | None) -> tuple[Entry, str]:
    """The case's settings, and a sentence that says what was used.

    Seeded error covers every day of a case, so it is left out where some of the days have their real forecast.
    """
    real = {quantity: sum(_is_forecast(day, quantity) for day in span.days) for quantity in STAND_INS}
    errors, used, days = {}, [], len(span.days)
    for quantity, count in real.items():
        if count:
            rest = f" on {count} of {days} days, and else {STAND_INS[quantity]}" * (count < days)
            used.append(f"for {quantity}, the IESO's day-ahead forecast{rest}")
        elif seed is None:
            used.append(f"for {quantity}, {STAND_INS[quantity]}")
        else:
            errors[quantity] = ontario().forecast_errors[quantity]
            used.append(f"for {quantity}, seeded errors of {errors[quantity]:.1%} (seed {seed})")
    sentence = f"DAM sees, {'; '.join(used)}"
    advice = ". --forecast-errors SEED adds errors of the real size" * (seed is None and not all(real.values()))
    span.notes.add("info" if min(real.values()) == days else "warning", "forecasts", f"the {sentence}{advice}")
    return {"forecast_error": {"seed": seed, **errors}} if errors else {}, f"The {sentence}."
