"""Each submitted field as a key of the case. One that the resource's type has no key for is left, to be named."""

import math
from collections.abc import Callable
from itertools import groupby
from typing import Any

from timeline.case.clock import DAY, HOUR
from timeline.case.values import THERMAL_STATES
from timeline.importers.conversion import Entry
from timeline.importers.ieso_offers.entries import Target, nearest
from timeline.importers.ieso_offers.forms import STATES
from timeline.importers.ieso_offers.submissions import Fields, Submitted

_DAILY_LIMITS = {"MinDailyEnergyLimit": "min_daily_energy", "MaxDailyEnergyLimit": "max_daily_energy"}


def _curve(unit: Target, pairs: list[Fields]) -> list[list[float]]:
    """Quantities are cumulative, and each price holds up to its own. So a pair that adds no MW says nothing."""
    if pairs[0]["Quantity"]:
        unit.note("A first PriceQuantity is not at 0 MW; it is read as the first step, from zero")
    elif pairs[1:] and pairs[0]["Price"] != pairs[1]["Price"] and pairs[1]["Quantity"]:
        unit.note("The Price of the first PriceQuantity, at 0 MW, differs from the next, and is left out")
    reached = [0, *(pair["Quantity"] for pair in pairs)]
    return [[pair["Price"], pair["Quantity"]] for at, pair in enumerate(pairs) if pair["Quantity"] != reached[at]]


def _curves(unit: Target, submitted: Submitted) -> dict[int, list[list[float]]]:
    given = submitted.hourly("PriceQuantity")
    if blank := len(submitted.hours) - len(given):
        of = "energy" if submitted.kind == "RealtimeEnergy" else submitted.kind
        unit.note(f"No {of} is offered or bid in the {blank} hour(s) that the documents leave out or cancel")
    return {hour: _curve(unit, given[hour]) if hour in given else [] for hour in submitted.hours}


def _ramp(tag: str, ranges: list[Fields]) -> list[list[float]]:
    return [[each[tag + part] for part in ("Breakpoint", "Up", "Down")] for each in ranges]


def _by_state(unit: Target, tag: str, fields: Fields) -> dict[str, Any]:
    given = {place: fields[tag + state] for place, state in enumerate(STATES) if tag + state in fields}
    if len(given) < len(STATES):
        unit.note(f"{tag} lacks some of hot, warm and cold; each takes the nearest state that is given")
    return {state: nearest(given, place) for place, state in enumerate(THERMAL_STATES)}


def _one_or_each(by_state: dict[str, Any]) -> Any:
    return by_state["hot"] if all(value == by_state["hot"] for value in by_state.values()) else by_state


def _amounts(unit: Target, tag: str, given: dict[int, Any], offered: dict[int, Any], base: Any) -> Any:
    """A cost that an offered hour leaves out is zero. Hours with no offer take their neighbour's, to keep it short."""
    if any(curve and hour not in given for hour, curve in offered.items()):
        unit.note(f"{tag} is given in only some of the hours offered, and is zero in the others")
    filled = {hour: given.get(hour, 0) if curve else nearest(given, hour) for hour, curve in offered.items()}
    return unit.series(filled, base)


def _commitment_offers(unit: Target, energy: Submitted, offered: dict[int, Any]) -> None:
    if given := {hour: each for hour, each in energy.hourly("StartUpOffer").items() if each}:
        states = {hour: _by_state(unit, "StartUpOffer", each) for hour, each in given.items()}
        start_up = {}
        for state in THERMAL_STATES:
            base = getattr(unit.base.start_up, state) if unit.base else 0
            start_up[state] = _amounts(unit, "StartUpOffer", {at: states[at][state] for at in states}, offered, base)
        unit.put("start_up", _one_or_each(start_up), energy.place)
    if given := energy.hourly("SpeedNoLoadOffer"):
        base = unit.base.speed_no_load if unit.base else 0
        unit.put("speed_no_load", _amounts(unit, "SpeedNoLoadOffer", given, offered, base), energy.place)


def _rates(unit: Target, energy: Submitted, offered: dict[int, Any]) -> None:
    def for_every_hour(tag: str, given: dict[int, Any]) -> dict[int, Any]:
        if any(curve and hour not in given for hour, curve in offered.items()):
            unit.note(f"{tag} is given in only some of the hours offered; the others take the nearest hour's")
        return {hour: nearest(given, hour) for hour in offered}

    if unit.takes("ramp") and (given := energy.daily("DailyEnergyRampRate")):
        unit.put(
            "ramp", _ramp("DailyEnergyRampRate", unit.one_for_all_days("DailyEnergyRampRate", given)), energy.place
        )
    if unit.takes("real_time_ramp") and (given := energy.hourly("HourlyEnergyRampRate")):
        ramps = {hour: _ramp("HourlyEnergyRampRate", ranges) for hour, ranges in given.items()}
        if daily := list(unit.entry.get("ramp") or ()):  # R2
            ramps = {hour: ramps.get(hour, daily) for hour in offered}
        else:
            ramps = for_every_hour("HourlyEnergyRampRate", ramps)
        base = getattr(unit.base, "real_time_ramp", None)
        unit.put("real_time_ramp", unit.curves(ramps, base, daily or ramps[min(ramps)]), energy.place)
    if unit.takes("reserve_ramp") and (given := energy.hourly("OperatingReserveRampRate")):
        rates = for_every_hour("OperatingReserveRampRate", given)
        unit.put("reserve_ramp", unit.series(rates, getattr(unit.base, "reserve_ramp", None)), energy.place)


def _forecast(unit: Target, energy: Submitted) -> None:
    if not unit.takes("available") or not (given := energy.hourly("ForecastQuantity")):
        return
    if base := getattr(unit.base, "available", None):
        written = {key: unit.series({}, series) for key, series in base if series is not None}
        unit.put("available", {**written, "day_ahead": unit.series(given, base.of("day_ahead"))}, energy.place)
    else:
        unit.note("The base case does not say what is `available`, so ForecastQuantity is taken to come true")
        unit.put("available", unit.series(given, unit.entry["max_mw"]), energy.place)


def _minimums(unit: Target, energy: Submitted) -> list[Entry]:
    """Hourly minimums; for a unit that is committed, as events that even the first DAM knows of."""
    for tag, key in ("HourlyMustRun", "must_run"), ("MinHourlyOutput", "min_hourly_output"):
        if unit.takes(key) and (given := energy.hourly(tag)):
            base = getattr(unit.base, key, None)
            filled = {hour: given.get(hour, 0) for hour in energy.hours}
            unit.put(key, unit.series(filled, 0 if base is None else base), energy.place)
    events, label = [], unit.clock.label
    if unit.takes("start_up") and (given := energy.hourly("HourlyMustRun")):
        for mw, group in groupby(range(unit.clock.days * 24), given.get):
            if mw and (hours := list(group)):
                span = {"at": label(hours[0] * HOUR), "until": label((hours[-1] + 1) * HOUR), "known_at": label(-DAY)}
                events.append({**span, "type": "minimum", "resource": unit.name, "min_mw": mw})
                unit.note("HourlyMustRun on a non-quick-start unit becomes `minimum` events, which commit it")
    return events


def lay_energy(unit: Target, energy: Submitted) -> list[Entry]:
    """Returns the events that it needs."""
    key, offered = "offer" if unit.takes("offer") else "bid", _curves(unit, energy)
    ends = {hour: curve[-1][1] if curve else 0 for hour, curve in offered.items()}
    rated = getattr(unit.base, "max_mw", None)
    if unit.base is None and unit.takes("max_mw"):
        unit.put("max_mw", max(ends.values()), energy.place)
    elif rated is not None and max(ends.values()) > rated:
        unit.note("MW above the base case's `max_mw` are offered, and will not be scheduled")
    if unit.base is None and unit.takes("load"):
        unit.note("A new price-responsive load is taken to consume all that it bids for")
        unit.put("load", unit.series(ends, 0), energy.place)
    unit.put(key, unit.curves(offered, getattr(unit.base, key, None), [[0, rated]] if rated else []), energy.place)
    lay_daily_limits(unit, energy)
    _rates(unit, energy, offered)
    _forecast(unit, energy)
    if unit.takes("start_up"):
        _commitment_offers(unit, energy, offered)
    return _minimums(unit, energy)


def lay_reserve(unit: Target, reserve: Submitted) -> None:
    if not unit.takes("reserve_offers"):
        return
    base = unit.base and getattr(unit.base.reserve_offers, f"or_{reserve.kind.lower()}")
    curves = unit.curves(offered := _curves(unit, reserve), base, [])
    unit.entry["reserve_offers"] = {**(unit.entry.get("reserve_offers") or {}), reserve.kind: curves}
    unit.places[f"reserve_offers.{reserve.kind}"] = reserve.place
    points = reserve.hourly("ReserveLoadPoint")
    if points and reserve.kind == "10S" and unit.takes("reserve_loading_point"):
        base = unit.base.reserve_loading_point if unit.base else 0
        unit.put("reserve_loading_point", _amounts(unit, "ReserveLoadPoint", points, offered, base), reserve.place)
    elif any(points.values()):
        unit.note(f"ReserveLoadPoint of {reserve.kind} is left out; only a generator's 10S has one")


def lay_schedule(unit: Target, schedule: Submitted) -> None:
    given, sign = schedule.hourly("Quantity"), -1 if schedule.side == "NONDLOAD" else 1
    if blank := len(schedule.hours) - len(given):
        unit.note(f"The output is zero in the {blank} hour(s) that the documents leave out or cancel")
    mw = {hour: sign * given.get(hour, 0) for hour in schedule.hours}
    base = unit.base.output if unit.base else [("actual", 0)]
    output = {key: unit.series(mw, series) for key, series in base if series is not None}
    differ = any(each != output["actual"] for each in output.values())
    unit.put("output", output if differ else output["actual"], schedule.place)


def lay_daily_limits(holder: Target, submitted: Submitted) -> None:
    for tag, key in _DAILY_LIMITS.items():
        if holder.takes(key) and (given := submitted.daily(tag)):
            holder.daily(key, given, submitted.place)


def lay_daily_dispatch(unit: Target, daily: Submitted) -> None:
    def mlp(points: list[float]) -> Any:
        if unit.type != "steam turbine" and points[1:]:
            unit.note("Only a steam turbine has several MinLoadingPoint; the first is used")
        return points if unit.type == "steam turbine" else points[0]

    def profiles(fields: Fields) -> Any:
        lists = {tag: next(iter(hours.values())) for tag, hours in fields.items()}
        return _one_or_each(_by_state(unit, "RampUpEnergyToMlp", lists))

    readers: dict[str, tuple[str, Callable[[Any], Any] | None]] = {
        "ForbiddenRegion": ("forbidden_regions", lambda each: sorted([r["LowerBound"], r["UpperBound"]] for r in each)),
        "SingleCycleMode": ("single_cycle", None),
        "MinGenBlockRunTime": ("mgbrt", None),
        "MinLoadingPoint": ("mlp", mlp),
        "MinGenBlockDownTime": ("mgbdt", lambda each: _one_or_each(_by_state(unit, "MinGenBlockDownTime", each))),
        "MaxNumOfStartsPerDay": ("max_starts", None),
        "LeadTime": ("lead_time", lambda each: _one_or_each(_by_state(unit, "LeadTime", each))),
        "RampUpEnergyToMlp": ("ramp_to_mlp", profiles),
    }
    for tag, (key, convert) in readers.items():
        if unit.takes(key) and (given := {day: each for day, each in daily.daily(tag).items() if each != {}}):
            value = unit.one_for_all_days(tag, given)
            unit.put(key, convert(value) if convert else value, daily.place)


def lay_thermal_state(unit: Target, energy: Submitted) -> None:
    """C3: the state follows from the time down, so all that can be set is how long that is at midnight."""
    initial: Entry = unit.entry.get("initial") or {}
    if not unit.takes("start_up") or initial.get("mw") or initial.get("online"):
        return
    if not (state := energy.days.get(0, {}).pop("ThermalState", "").lower()):
        return
    mgbdt = unit.entry.get("combustion_turbine", unit.entry).get("mgbdt") or 0
    hours: Entry = mgbdt if isinstance(mgbdt, dict) else dict.fromkeys(THERMAL_STATES, mgbdt)
    down = initial.get("hours", math.inf)
    if state != ("cold" if down >= hours["cold"] else "warm" if down >= hours["warm"] else "hot"):
        unit.put("initial", {**initial, "hours": hours[state]}, energy.place)
    unit.note("ThermalState sets only `initial.hours`, the time down at midnight; the unit cools from there")
