"""The ten zones: their demand, interties, residual and losses, and the lines between them."""

import numpy as np

from timeline.case.clock import INTERVALS_PER_HOUR
from timeline.case.values import Array
from timeline.ieso.notes import hours_ending
from timeline.ieso.readings import ZONES
from timeline.replays.entries.gas_plan import GasPlan
from timeline.replays.entries.span import Entry, Span, series
from timeline.replays.expected.expectation import Expectation
from timeline.replays.inputs.dispatch_day import DispatchDay
from timeline.replays.ontario import delivered, ontario

EXPORTING_ZONES = ("NIAGARA", "WEST", "OTTAWA")
LINE_MARGIN = 100  # MW over the expected flow, for the swings inside an hour


def _intertie_zone(name: str) -> str:
    return ontario().interties.get(name, "EAST" if name.startswith("PQ") else ZONES[0])


def _residuals(day: DispatchDay) -> dict[str, Array]:
    """By zone: intertie flow beyond the schedules where it crosses, and what nothing explains."""
    zones = {zone: np.zeros(24) for zone in ZONES}
    for name, flow in day.unscheduled.items():
        zones[_intertie_zone(name)] += flow
    holders = ZONES[:1] if day.interties else EXPORTING_ZONES
    for zone in holders:
        zones[zone] += day.residual / len(holders)
    return zones


def outside_entries(span: Span, gas: GasPlan) -> list[Entry]:
    """Intertie schedules and residuals, as fixed resources."""
    rows = []
    for name in span.names(lambda day: day.interties):
        if name not in ontario().interties:
            span.notes.add("warning", name, f"an intertie that is not known; placed in {_intertie_zone(name)}")
        schedule = span.of_unit(lambda day: day.interties, name, lambda values: values)
        rows.append((f"{name} intertie", _intertie_zone(name), "intertie", schedule))
    rows += [(f"{zone} residual", zone, "residual", span.of_unit(_residuals, zone, lambda mw: mw)) for zone in ZONES]
    # Ontario demand includes the losses, and the market adds its own, so those that are expected are handed back.
    losses = sum(mw * (1 - delivered(zone)) for zone, mw in _surpluses(span, gas).items())
    rows.append(("losses in demand", ZONES[0], "residual", np.asarray(losses)))
    return [
        {"name": name, "type": "fixed", "bus": zone, "fuel": fuel, "output": series(output)}
        for name, zone, fuel, output in rows
        if output.any()
    ]


def demand_entries(span: Span) -> list[Entry]:
    actual = span.hourly(lambda day: np.repeat(day.demand.hourly, INTERVALS_PER_HOUR) + day.demand.swing)
    hourly, day_ahead = span.hourly(lambda day: day.demand.hourly), span.hourly(lambda day: day.demand.day_ahead)
    forecasts = {
        "day_ahead": (day_ahead, hourly),
        "pre_dispatch": (span.hourly(lambda day: day.demand.pre_dispatch), hourly),
        "peak": (span.hourly(lambda day: day.demand.peak), day_ahead),
    }
    entries = []
    for zone in ZONES:
        share = span.of_unit(lambda day: day.demand.shares, zone, lambda values: values)
        swings = any(day.demand.swing.any() for day in span.days)
        entry = {
            "bus": zone,
            "actual": series(actual * np.repeat(share, INTERVALS_PER_HOUR) if swings else hourly * share),
        }
        entries.append(
            entry | {key: series(mw * share) for key, (mw, default) in forecasts.items() if (mw != default).any()}
        )
    return entries


def _surpluses_without_gas(day: DispatchDay, expectation: Expectation) -> dict[str, Array]:
    zones = {zone: mw - day.demand.hourly * day.demand.shares[zone] for zone, mw in _residuals(day).items()}
    for name, mw in expectation.hydro.items():
        zones[day.zone(name, "hydro")] += mw
    for name, unit in day.scheduled.items():
        zones[day.zone(name, unit.fuel)] += unit.output
    for name, mw in day.interties.items():
        zones[_intertie_zone(name)] += mw
    return zones


def _surpluses(span: Span, gas: GasPlan) -> dict[str, Array]:
    """By zone, the expected supply less demand."""
    days = [_surpluses_without_gas(expectation.day, expectation) for expectation in span.expectations]
    zones = {zone: np.concatenate([day[zone] for day in days]) for zone in ZONES}
    for plan in gas.units:
        zones[plan.unit.turbine.listed.zone] += plan.mw
    return zones


def _flow_out(zone: str, surpluses: dict[str, Array]) -> Array:
    beyond = (other for other, link in ontario().links.items() if link.toward == zone)
    return surpluses[zone] + sum(_flow_out(other, surpluses) for other in beyond)


def network(span: Span, gas: GasPlan) -> Entry:
    """The limits are estimates, so where the day's own flows must have been higher, the limit gives way."""
    surpluses = _surpluses(span, gas)
    lines = []
    for zone, link in ontario().links.items():
        line: Entry = {"name": f"{zone}-{link.toward}", "from": zone, "to": link.toward}
        flow = _flow_out(zone, surpluses)
        if link.out or link.into:
            for key, limit, needed in ("limit", link.out, flow), ("reverse_limit", link.into, -flow):
                limit = limit or max(link.out or 0, link.into or 0)
                line[key] = series(np.maximum(limit, np.ceil(needed + LINE_MARGIN)))
                for day, raised in zip(span.days, (needed + LINE_MARGIN > limit).reshape(-1, 24), strict=True):
                    if raised.any():
                        note = (
                            f"its limit of {limit:,.0f} MW is raised in {hours_ending(raised)} to carry the day's flows"
                        )
                        span.notes.add("info", line["name"], note, day.date)
        lines.append(line)
    buses = [{"name": zone, "loss_factor": ontario().loss_factors.get(zone, 0)} for zone in ZONES]
    return {"buses": buses, "lines": lines}
