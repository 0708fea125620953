"""What the importers of test systems share: their costs as three-part offers, and their notes."""

import datetime as dt
import textwrap
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from timeline.case.reading.loading import load_case
from timeline.case.schema import Case
from timeline.case.values import THERMAL_STATES
from timeline.errors import InputError

Entry = dict[str, Any]
Point = tuple[float, float]

CENT = 0.01
UNDATED = dt.date(2020, 1, 1)
MOST_NAMES_A_NOTE = 6


class Notes:
    """What could not be carried over, or had to be assumed: one line a cause, with the things that it touches."""

    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = {}

    def add(self, cause: str, *names: str) -> None:
        self._names.setdefault(cause, {}).update(dict.fromkeys(names))

    def lines(self) -> list[str]:
        return [f"{cause}: {_listed(list(names))}." if names else f"{cause}." for cause, names in self._names.items()]


def _listed(names: list[str]) -> str:
    more = len(names) - MOST_NAMES_A_NOTE
    return ", ".join(names[:MOST_NAMES_A_NOTE]) + (f" and {more} more" if more > 0 else "")


def finished_case(document: Entry, origin: str, notes: Notes) -> Case:
    """Check the case. Its `about` keeps the notes, so that they stay with it."""
    lines = [f"Imported from {origin}. Not carried over as it was, or assumed:", *(f"- {n}" for n in notes.lines())]
    about = "\n".join(textwrap.fill(line, 110, subsequent_indent="  ") for line in lines)
    try:
        return load_case({"format": 1, "name": document["name"], "about": about, **document})
    except InputError as error:
        raise InputError(*(f"{origin} does not make a valid case: {fault}" for fault in error.faults)) from None


def rounded(values: Iterable[float]) -> list[float]:
    return [round(float(value), 6) for value in values]


def _slope(left: Point, right: Point) -> float:
    return (right[1] - left[1]) / (right[0] - left[0])


def _lower_hull(points: Sequence[Point]) -> tuple[list[Point], float]:
    """The convex curve under these points, and how far above it the highest one was when it was dropped."""
    hull: list[Point] = []
    excess = 0.0
    for point in points:
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point):
            mw, cost = hull.pop()
            excess = max(excess, cost - hull[-1][1] - _slope(hull[-1], point) * (mw - hull[-1][0]))
        hull.append(point)
    return hull, excess


def convex_blocks(name: str, points: Sequence[Point], notes: Notes) -> list[Point]:
    """The price and the end of each step between (MW, $ an hour) points, whose MW rise."""
    hull, excess = _lower_hull(points)
    if excess > CENT:
        notes.add("An offer's prices cannot fall, so a cost curve that is not convex is lowered until it is", name)
    return [(_slope(left, right), right[0]) for left, right in pairwise(hull)]


def running_costs(name: str, points: Sequence[Point], notes: Notes) -> Entry:
    """An offer and a speed-no-load that cost what these (MW, $ an hour) points do. The first point is at MLP.

    Raises ValueError if they are no cost curve.
    """
    points = list(dict.fromkeys(points))
    if not points or any(right[0] <= left[0] for left, right in pairwise(points)):
        raise ValueError("its cost curve needs at least one point, and rising MW")
    offer = convex_blocks(name, points, notes)
    mlp, cost_at_mlp = points[0]
    speed_no_load = cost_at_mlp - offer[0][0] * mlp if offer else cost_at_mlp
    if mlp > 0 and (speed_no_load < 0 or not offer):  # a speed-no-load cannot be negative
        offer, speed_no_load = [(cost_at_mlp / mlp, mlp), *offer], 0.0
    return {"offer": [rounded(block) for block in offer], "speed_no_load": round(speed_no_load, 6)}


def start_costs(name: str, shortest_down: float, steps: Iterable[Point], notes: Notes) -> Entry:
    """By-state MGBDT and start-up offers (C2, C3) from (hours down, $) steps, hottest first.

    Where two steps begin together the colder counts, and the hottest reaches back to the shortest down time.
    """
    costs = sorted({max(hours, shortest_down): cost for hours, cost in steps}.items()) or [(shortest_down, 0.0)]
    if len(costs) > len(THERMAL_STATES):
        notes.add("There are three thermal states, so only the first two start-up costs and the last are kept", name)
        costs = [*costs[:2], costs[-1]]
    if len(costs) == 1:
        return {"mgbdt": shortest_down, "start_up": round(costs[0][1], 6)}
    hours, dollars = zip((shortest_down, costs[0][1]), costs[1], costs[-1], strict=True)
    return {
        "mgbdt": dict(zip(THERMAL_STATES, hours, strict=True)),
        "start_up": dict(zip(THERMAL_STATES, rounded(dollars), strict=True)),
    }
