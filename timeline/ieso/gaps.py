"""Filling the gaps in a day's series."""

import numpy as np

from timeline.case.values import Array

MOST_MISSING_HOURS = 3


def bridged(values: Array, default: float = 0.0) -> Array:
    """Straight lines across the gaps, and the nearest value at either end; `default` if there is no value at all."""
    known = np.flatnonzero(~np.isnan(values))
    return np.interp(np.arange(len(values)), known, values[known]) if len(known) else np.full(len(values), default)
