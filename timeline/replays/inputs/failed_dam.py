"""Whether a day's DAM failed. Only which prices exist is read, never what they are."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from timeline.ieso.days import FIRST_RENEWED_DAY
from timeline.ieso.notes import Notes
from timeline.ieso.readings import PRICES, Kind
from timeline.ieso.reports import Reports


def _markets(reports: Reports, date: dt.date) -> set[str]:
    """Those with any price on the day."""
    kinds = [("DAM", PRICES["DAM"]), ("DAM", Kind.DAM_NODE_PRICE), ("RT", PRICES["RT"])]
    return {
        market
        for market, kind in kinds
        if any(np.isfinite(reading.values).any() for reading in reports.readings(kind, date).values())
    }


def dam_failed(files: Sequence[Path], reports: Reports, date: dt.date) -> bool:
    """It did if the day has RT prices alone, in reports that have DAM prices for the priced days beside it.

    A folder that lacks a day's prices altogether, or holds RT prices only, shows no failure.
    """
    if date < FIRST_RENEWED_DAY or _markets(reports, date) != {"RT"}:
        return False
    before, after = date - dt.timedelta(days=1), date + dt.timedelta(days=1)
    beside = [_markets(reports, before), _markets(Reports(files, [after], Notes()), after)]
    return any(beside) and all("DAM" in markets for markets in beside if markets)
