"""The mean of repeated figures, its 95% interval, and what that allows one to say."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from timeline.results.wording import amount, dollars, joined, rounded

CONFIDENCE = 0.95
MOST_REPEATS = 1000
CLEAR, STEADY, NOISE, NONE = "clear", "steady", "noise", "none"
_UNSEEN = {"$": 0.5, "$/MWh": 0.005}
"""Less than this is lost when a figure is printed."""


class Interval(NamedTuple):
    mean: float
    low: float
    high: float
    verdict: str
    """For a difference: clear of zero, steady in every sample, noise, or none in any. Empty with no interval."""


def interval_of(samples: Iterable[float], unit: str = "$") -> Interval:
    """Student's t interval for the mean. One sample gives none, and a missing one leaves no mean either."""
    from scipy.special import stdtrit

    values = np.array(list(samples), dtype=float)
    mean = float(values.mean()) if len(values) else math.nan
    if len(values) < 2 or math.isnan(mean):
        return Interval(rounded(mean, 3), math.nan, math.nan, "")
    reach = stdtrit(len(values) - 1, (1 + CONFIDENCE) / 2) * values.std(ddof=1) / math.sqrt(len(values))
    unseen = _UNSEEN.get(unit, 0.0005)
    if np.abs(values).max() < unseen:
        verdict = NONE
    elif abs(mean) <= reach:
        verdict = NOISE
    else:
        verdict = STEADY if np.ptp(values) < unseen else CLEAR
    return Interval(rounded(mean, 3), rounded(mean - reach, 3), rounded(mean + reach, 3), verdict)


def span(low: float, high: float, unit: str, signed: bool = True) -> str:
    """A cell of a table."""
    return "-" if math.isnan(low) else " to ".join(amount(end, unit, signed, places=2) for end in (low, high))


def signed_dollars(value: float) -> str:
    return "+" * (round(value) > 0) + dollars(value)


def some_of(names: Sequence[str], most: int = 4) -> str:
    return joined([*names[:most], *[f"{len(names) - most:,} more"] * (len(names) > most)])


def verdicts_in_words(verdicts: Mapping[str, str], repeats: int) -> list[str]:
    """From the name of each difference and its verdict. An interval of no width shows only that no noise was found."""
    sentences = {
        CLEAR: "Can be told from noise: {}.",
        STEADY: f"The same difference each time, though {repeats} repeats can miss a choice that seldom turns: {{}}.",
        NOISE: "Cannot be told from noise: {}.",
        NONE: "No difference in any repeat: {}.",
    }
    named = {kind: [name for name, verdict in verdicts.items() if verdict == kind] for kind in sentences}
    return [sentences[kind].format(joined(names)) for kind, names in named.items() if names]
