"""The mean of repeated figures, its 95% interval, and what that allows one to say."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from timeline.results.wording import amount, dollars, joined, rounded

CONFIDENCE = 0.95
MOST_REPEATS = 1000
CLEAR, STEADY, NOISE, NONE = "clear", "steady", "noise", "none"
TOTAL = "total"
"""The level of an outcome, beside those of profits."""
INTERVAL_COLUMNS = ["difference_mean", "difference_low", "difference_high", "verdict"]
_UNSEEN = {"$": 0.5, "$/MWh": 0.005}
"""Less than this is lost when a figure is printed."""


class Interval(NamedTuple):
    mean: float
    low: float
    high: float
    verdict: str
    """For a difference: clear of zero, steady in every sample, noise, or none in any. Empty with no interval."""


def interval_over(groups: Sequence[Sequence[float]], unit: str = "$") -> Interval:
    """Student's t interval for the mean of the groups' means, from the scatter within each group alone.

    The degrees of freedom are Welch's, as one day may be far noisier than another. A group of one gives no interval,
    and a missing sample no mean either.
    """
    from scipy.special import stdtrit

    values = [np.array(group, dtype=float) for group in groups if len(group)]
    mean = float(np.mean([each.mean() for each in values])) if values else math.nan
    if math.isnan(mean) or min(map(len, values)) < 2:
        return Interval(rounded(mean, 3), math.nan, math.nan, "")
    sizes = np.array([len(each) for each in values])
    variances = np.array([each.var(ddof=1) for each in values]) / sizes
    reach = 0.0
    if total := variances.sum():
        freedom = 1 / ((variances / total) ** 2 / (sizes - 1)).sum()
        reach = stdtrit(freedom, (1 + CONFIDENCE) / 2) * math.sqrt(total) / len(values)
    unseen = _UNSEEN.get(unit, 0.0005)
    if max(np.abs(each).max() for each in values) < unseen:
        verdict = NONE
    elif abs(mean) <= reach:
        verdict = NOISE
    else:
        verdict = STEADY if max(map(np.ptp, values)) < unseen else CLEAR
    return Interval(rounded(mean, 3), rounded(mean - reach, 3), rounded(mean + reach, 3), verdict)


def interval_of(samples: Iterable[float], unit: str = "$") -> Interval:
    return interval_over([list(samples)], unit)


def span(low: float, high: float, unit: str, signed: bool = True) -> str:
    """A cell of a table."""
    return "-" if math.isnan(low) else " to ".join(amount(end, unit, signed, places=2) for end in (low, high))


def signed_dollars(value: float) -> str:
    return "+" * (round(value) > 0) + dollars(value)


def dollar_span(low: float, high: float) -> str:
    return f"{signed_dollars(low)} to {signed_dollars(high)}"


def in_a_sentence(label: str) -> str:
    return label if label[:2].isupper() else label[0].lower() + label[1:]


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
