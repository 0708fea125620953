"""Means, intervals and verdicts."""

import math

import pytest

from timeline.summaries.intervals import interval_of


def test_students_interval():
    # The standard error of 10, 20, 30 is 10 / sqrt(3), and t at 97.5% with two degrees of freedom is 4.303.
    assert interval_of([10, 20, 30])[:3] == pytest.approx((20, 20 - 24.84, 20 + 24.84), abs=0.01)


@pytest.mark.parametrize(
    ("samples", "verdict"),
    [
        ([10, 20, 30], "noise"),
        ([-110, -120, -130], "clear"),
        ([7, 7, 7], "steady"),
        ([0.1, 0.1, 0.11], "none"),
        ([7], ""),
        ([7, math.nan, 7], ""),
    ],
)
def test_verdicts(samples, verdict):
    assert interval_of(samples).verdict == verdict
