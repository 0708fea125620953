"""Seeded forecast error that shrinks as the hour nears."""

from functools import lru_cache
from typing import Literal

import numpy as np

from timeline.case.clock import HOUR
from timeline.case.settings import ForecastError
from timeline.case.values import Array

Quantity = Literal["demand", "wind", "solar"]
LONGEST_LEAD = 48  # hours; error grows no further


@lru_cache(maxsize=16)
def _errors(seed: int, stream: int, persistence: float, hours: int) -> Array:
    """By hour and lead, in standard deviations at a day's lead. Each hour that passes reveals one shock."""
    shocks = np.random.default_rng([seed, stream]).standard_normal((hours, LONGEST_LEAD))
    for hour in range(1, hours):
        shocks[hour] = persistence * shocks[hour - 1] + np.sqrt(1 - persistence**2) * shocks[hour]
    return np.cumsum(shocks, axis=1) / np.sqrt(24)


def forecast_factors(error: ForecastError, quantity: Quantity, started: int, hours: range) -> Array:
    """What a DAM or PD run that starts at minute `started` multiplies each hour's forecast by."""
    if not (deviation := getattr(error, quantity)):
        return np.ones(len(hours))
    errors = _errors(error.seed, ("demand", "wind", "solar").index(quantity), error.persistence, hours.stop)
    leads = np.clip(np.array(hours) - started // HOUR, 1, LONGEST_LEAD)
    return np.maximum(0.0, 1 + deviation * errors[np.array(hours), leads - 1])
