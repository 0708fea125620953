"""A fault in a case, and the guess at what was meant."""

from collections.abc import Collection, Iterator
from difflib import get_close_matches
from typing import NamedTuple

from timeline.case.places import Location, Place
from timeline.tables.table import folded

# What other tools call the same things.
_OTHER_WORDS = {
    "capacity": "max_mw",
    "pmax": "max_mw",
    "pmin": "mlp",
    "minuptime": "mgbrt",
    "minruntime": "mgbrt",
    "mindowntime": "mgbdt",
    "noloadcost": "speed_no_load",
    "startupcost": "start_up",
    "price": "offer",
    "cost": "offer",
    "generators": "resources",
    "units": "resources",
    "zone": "bus",
    "unit": "resource",
    "nqs": "non_quick_start",
    "thermal": "non_quick_start",
    "wind": "variable",
    "solar": "variable",
    "battery": "storage",
    "outage": "trip",
}


class Fault(NamedTuple):
    location: Location
    cause: str
    rests_on: tuple[Location, ...] = ()
    """Other values that it depends on. While one of them is itself wrong, this fault is not reported."""
    missing: str | None = None
    """The name that was not found."""
    place: Place | None = None
    """Where it was written, if the location cannot say."""


def likely(word: str, options: Collection[str], cutoff: float = 0.6) -> str | None:
    by_spelling = {folded(option): option for option in options}
    spelling = folded(word[:200])
    if spelling not in by_spelling and _OTHER_WORDS.get(spelling) in options:
        return _OTHER_WORDS[spelling]
    close = get_close_matches(spelling, by_spelling, n=1, cutoff=cutoff)
    return by_spelling[close[0]] if close else None


def did_you_mean(word: str, options: Collection[str], listing: str = "choose from") -> str:
    """The end of a message: the likely option, else all of them if they are few."""
    if guess := likely(word, options):
        return f"; did you mean {guess!r}?"
    return f"; {listing} {', '.join(options)}" if 0 < len(options) <= 30 else ""


def unknown(location: Location, name: str | None, what: str, names: Collection[str]) -> Iterator[Fault]:
    """The fault, if any, of a reference by name."""
    if name is not None and name not in names:
        yield Fault(location, f"there is no {what} {name!r}{did_you_mean(name, names, 'the case has')}", missing=name)
