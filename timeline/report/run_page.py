"""The page of a run or a replay."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from timeline.case.clock import DAY
from timeline.report import mitigation, profit
from timeline.report.arrays import Arrays
from timeline.report.charts import buses, following, market, money, network, plans, replay
from timeline.report.charts.commitments import MOST_DETAILED, timeline
from timeline.report.headline import headline
from timeline.report.page import Chart, Chooser, Page, Section, Table, by_day, chosen
from timeline.report.spans import unit_rows
from timeline.report.water import water_tables
from timeline.results.owners import with_owners
from timeline.results.wording import figure
from timeline.settlement.markets import ZONAL

Parts = Iterator[Chart | Table | Chooser | str]
MOST_DAYS_OF_CHOICES = 600
"""Options in a list, times days: what keeps a long run's file small. `result.plot` draws any that is left out."""
FEWEST_CHOICES = 20
MOST_LOADINGS = 12
MOST_BUSES, MOST_FLOWS = 200, 100
TIMELINE_NOTE = (
    "Bars show what held each unit at or above its minimum loading point (MLP), and the thin line under them what the "
    "DAM scheduled. SU is the climb to MLP; under EvalSD, RT may take a de-committed unit below it; SD is the fall to "
    "zero. Marks show when each instruction was issued; those in the shaded margin came earlier."
)
_STATEMENT = {
    "energy_mwh": "Energy (MWh)",
    "revenue": "Revenue ($)",
    "make_whole": "Make-whole ($)",
    "guarantees": "Guarantees ($)",
    "net_amount": "All amounts ($)",
    "as_offered_cost": "As-offered cost ($)",
    "cost": "Cost ($)",
    "bid_value": "Bid value ($)",
    "profit": "Profit ($)",
}


def _listed(
    arrays: Arrays, label: str, names: list[str], least: int = FEWEST_CHOICES, most: int | None = None
) -> tuple[Chooser, str]:
    kept = names[: max(least, MOST_DAYS_OF_CHOICES // arrays.clock.days)][:most]
    note = f" The list has {len(kept):,} of {len(names):,}; result.plot draws any of them."
    return Chooser(label, kept), note * (len(kept) < len(names))


def _commitments(arrays: Arrays) -> Parts:
    clock, rows = arrays.clock, unit_rows(arrays)
    if not rows:
        yield "This case has no non-quick-start unit."
        return
    each_day = by_day(
        clock, timeline(clock, rows, 0, clock.end), lambda day: timeline(clock, rows, day * DAY, (day + 1) * DAY)
    )
    hint = " Pick a day above to see the marks." * (clock.end > MOST_DETAILED)
    note = f"{TIMELINE_NOTE}{hint} Hover for the run and the time; click for the unit's plan."
    yield Chart("commitments", "", [each_day], note)


def _plan(arrays: Arrays) -> Parts:
    names, committing = plans.units_by_interest(arrays), sum(unit.commits for unit in arrays.units.values())
    if not names or not arrays.binding:
        yield "No run scheduled a unit."
        return
    asked = set(profit.first_resources(arrays))
    names.sort(key=lambda name: asked.isdisjoint(arrays.units[name].meters))
    units, left_out = _listed(arrays, "Unit", names, max(FEWEST_CHOICES, committing))
    first, clock = units.options[0], arrays.clock
    units.options = sorted(units.options, key=lambda name: (name != first, not arrays.units[name].commits, name))
    by_run = plans.Plans(arrays, list(units.options))
    yield units
    note = "Each hour's DAM schedule, the last PD run that covered it, and the RT dispatch."
    yield chosen("output", "Schedules and dispatch", units, partial(plans.output, arrays), note + left_out)
    if len(arrays.result.rows("schedules")):
        note = (
            "Each row is one run's plan for the hours ahead of it, so a column shows how the plan for an hour changed."
        )
        yield chosen(
            "plan",
            "MW by run and hour",
            units,
            lambda name: by_day(clock, by_run.chart(name, 0), partial(by_run.chart, name)),
            note + " Under All days it shows the first." * (clock.days > 1),
        )


def _fit(unmatched: pd.DataFrame, changes: pd.DataFrame) -> Parts:
    missed = [
        (str(row.date), replay.TITLES[row.quantity].format(row.name), row.hours, f"{row.largest_error:z,.1f}", row.unit)
        for row in unmatched.itertuples()
    ]
    header = ("Date", "", "Hours", "Largest error", "")
    yield Table(f"Not matched ({len(missed)})", header, missed, range(3, 4), folded=len(missed) > 15)
    figures = changes[["estimated", "matched", "mean_change", "largest_change"]].map("{:z,.1f}".format)
    cells = changes[["date", "name", "field", "hours"]].astype(str).join(figures).join(changes["unit"])
    titles = ("Date", "Name", "Field", "Hours", "Estimated", "Matched", "Mean change", "Largest", "")
    yield Table(f"What the fit changed ({len(cells)})", titles, cells.to_numpy().tolist(), range(4, 8), folded=True)


def _replay(arrays: Arrays) -> Parts:
    extras, case = arrays.result.extras, arrays.case
    if "scorecard" in extras:
        rows = [
            (
                f"{replay.TITLES[row.quantity].format(row.name)} ({row.unit})".removesuffix(" (units)"),
                *(
                    "-" if pd.isna(value) else f"{value:z,.{0 if row.unit == 'MW' else 2}f}"
                    for value in (row.observed, row.simulated, row.bias, row.mae, row.yesterday_mae)
                ),
                row.note if isinstance(row.note, str) else "",
            )
            for row in extras["scorecard"].itertuples()
        ]
        note = (
            "Hourly means. Error is the mean absolute error; yesterday's is that of guessing that the day would repeat "
            "the day before. "
        ) + (
            "The offers were fitted to these observations. The stations' error is the sum of each one's."
            if "unmatched" in extras
            else "A replay is given nuclear, wind, solar and self-scheduled output and each hydro station's daily "
            "energy, so judge it by prices and gas."
        )
        header = ("", "Observed", "Simulated", "Bias", "Error", "Yesterday's error", "")
        yield Table("Scorecard", header, rows, range(1, 6), note)
    observed = extras["observed"]
    if titles := replay.quantities(observed):
        yield (quantities := Chooser("Quantity", list(titles)))
        yield chosen("observed", "", quantities, lambda title: replay.against_observed(case, observed, *titles[title]))
    if (online := replay.online(case, observed))["data"][0]["z"].size:
        yield Chart("online", "Gas units' hours", [online], "Units that were off throughout in both are left out.")
    if "unmatched" in extras:
        yield from _fit(extras["unmatched"], extras["match_changes"])
    if len(notes := extras.get("data_notes", pd.DataFrame()).fillna("")):
        cells = [
            (str(row.date), row.subject, "Warning: " * (row.level == "warning") + row.note)
            for row in notes.itertuples()
        ]
        title = f"Gaps, repairs and fallbacks in the data ({len(notes)})"
        yield Table(title, ("Date", "Subject", "Note"), cells, range(0), folded=len(notes) > 15)


def _prices(arrays: Arrays) -> Parts:
    if not arrays.priced:
        yield "No run gave a price."
        return
    nodes = buses.by_interest(arrays, profit.first_resources(arrays)) if len(arrays.case.network.buses) > 1 else []
    places, left_out = _listed(arrays, "Zone or bus", [ZONAL, *nodes], most=MOST_BUSES)
    places.options = buses.in_the_cases_order(arrays, places.options)
    yield places
    note = f"{ZONAL} is the Ontario Zonal Price. PD's price for an hour is that of its last run for it.{left_out}"
    yield chosen("prices", "", places, partial(market.prices, arrays), note)
    if nodes:
        large = buses.is_large(arrays)
        label = f"{buses.MOST_ROWS} of {len(nodes):,} buses, in" if large else "Every zone or bus, in"
        yield (markets := Chooser(label, arrays.priced))
        note = "Rows differ by losses and congestion. The colours span the 1st to the 99th percentile."
        yield chosen("price_map", "", markets, partial(market.price_map, arrays), buses.MAP_NOTE * large + note)
        if large:
            yield buses.price_table(arrays)
    if apart := market.priced_apart(arrays):
        names, left_out = _listed(arrays, "Import, export or pseudo-unit", apart)
        yield names
        note = "An intertie's price has its own congestion in it (N5); a pseudo-unit's is its CT's and ST's (U9)."
        yield chosen(
            "own_price", "Prices that are not a bus's", names, partial(market.own_price, arrays), note + left_out
        )


def _generation(arrays: Arrays) -> Parts:
    if arrays.binding:
        yield (markets := Chooser("Market", arrays.binding))
        note = (
            "Demand is the non-dispatchable load. Output above it goes to losses and to what is drawn below zero: "
            "exports, charging and loads that bid."
        )
        yield chosen("generation", "", markets, partial(market.generation, arrays), note)


def _reserve(arrays: Arrays) -> Parts:
    if market.has_reserve(arrays):
        yield (markets := Chooser("Market", arrays.binding))
        note = "The classes nest: 10T is 10S and 10N, and 30T is all three."
        yield chosen("reserve", "Scheduled and needed", markets, partial(market.reserve, arrays), note, half=True)
        draw = partial(market.reserve_prices, arrays)
        yield chosen("reserve_prices", "Prices", markets, draw, "Weighted by load across the buses.", half=True)


def _flows(arrays: Arrays) -> Parts:
    if not (found := network.loadings(arrays)):
        return
    if (most := network.loading(found[:MOST_LOADINGS]))["data"][0]["x"]:
        yield Chart("loading", f"The most loaded in {arrays.binding[0]}", [most])
    names, left_out = _listed(arrays, "Line, interface or intertie", [each.name for each in found], most=MOST_FLOWS)
    yield names
    note = "A line's flow is positive away from its first bus; an intertie's is its net import."
    yield chosen("flows", "", names, partial(network.flow, arrays), note + left_out)


def _water(arrays: Arrays) -> Parts:
    yield from water_tables(arrays)
    if (links := {link.name: link for link in arrays.case.cascades}) and arrays.binding:
        names, left_out = _listed(arrays, "Cascade", list(links))
        yield names
        engine = arrays.binding[0]
        note = f"Energy in {engine}. What arrives is used in the same hour, or waits in the pond if the link has one."
        yield chosen("cascades", "", names, lambda name: network.cascade(arrays, links[name], engine), note + left_out)


def _following(arrays: Arrays) -> Parts:
    if names := following.worth_showing(arrays):
        units, left_out = _listed(arrays, "Unit or station", names)
        yield units
        note = "An aggregate is judged on its units' sum, unless it is revoked. Energy settles on each unit's meter."
        yield chosen("meters", "Dispatch and meter", units, partial(following.meter, arrays), note + left_out)
    if outside := arrays.result.summary.get("compliance"):
        rows = [
            (
                each["name"],
                f"{each['intervals']:,}",
                figure(each["largest_mw"], 1),
                arrays.when(arrays.clock.minute(each["first"])),
            )
            for each in outside
        ]
        yield Table(
            "Outside the deadband", ("Unit or aggregate", "Intervals", "Largest miss (MW)", "First"), rows, range(1, 3)
        )
    if names := following.advised(arrays):
        units, left_out = _listed(arrays, "Advisories for", names)
        yield units
        note = "Each interval's dispatch, and what earlier RT runs had advised for it."
        yield chosen(
            "advisories", "What RT saw coming", units, following.Advised(arrays, units.options).chart, note + left_out
        )


def _statement(title: str, label: str, table: pd.DataFrame, folded: bool, note: str = "") -> Table:
    rows = [(str(name), *(figure(value, 0) for value in values)) for name, *values in table.itertuples()]
    return Table(title, (label, *_STATEMENT.values()), rows, note=note, folded=folded)


def _settlement(arrays: Arrays) -> Parts:
    amounts, statement = arrays.result.rows("settlement"), with_owners(arrays.result.statement)
    if not (items := money.settlement(amounts))["data"][0]["x"]:
        yield "Nothing was paid or charged."
        return
    yield Chart("settlement", "By item", [items], "All amounts sum to zero.", half=True)
    if (paid := money.side_payments(amounts))["data"]:
        note = f"The largest, {money.MOST_RESOURCES} at most. A pseudo-unit is paid on its CT and ST."
        yield Chart("side_payments", "Guarantees, make-whole and failure charges", [paid], note, half=True)
    else:
        yield "No resource had a guarantee, a make-whole payment or a failure charge."
    groups = statement["fuel"].astype(str).where(statement["type"] != "demand", "non-dispatchable load")
    by_fuel = statement[list(_STATEMENT)].groupby(groups).sum().sort_values("net_amount", ascending=False)
    yield _statement("By fuel", "Fuel", by_fuel, False, "Profit is all amounts, less cost, plus bid value.")
    each = statement.set_index("resource")[list(_STATEMENT)].sort_values("net_amount", key=abs, ascending=False)
    each = each.loc[list(dict.fromkeys([*profit.first_resources(arrays), *each.index]))]
    yield _statement(f"Each resource's statement ({len(each):,})", "Resource", each, True)


def run_page(arrays: Arrays) -> Page:
    page = headline(arrays)
    sections = [
        ("commitments", "Commitments", _commitments),
        ("plan", "How the plan changed", _plan),
        *[("replay", "Observed and simulated", _replay)] * ("observed" in arrays.result.extras),
        ("prices", "Prices", _prices),
        ("mitigation", "Market power mitigation", mitigation.section),
        ("generation", "Output by fuel", _generation),
        ("reserve", "Reserve", _reserve),
        ("flows", "Flows", _flows),
        ("water", "Water and charge", _water),
        ("following", "Following dispatch", _following),
        ("settlement", "Settlement", _settlement),
    ]
    page.tiles[:0] = tiles = profit.tiles(arrays)
    sections.insert(0 if tiles else len(sections), ("profit", "Profit", profit.section))
    page.sections = [Section(key, title, parts) for key, title, make in sections if (parts := list(make(arrays)))]
    return page
