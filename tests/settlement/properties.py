"""What must hold for any simulated market. Each check works from the tables, apart from settlement's own arithmetic."""

from itertools import pairwise

import numpy as np
from pytest import approx

from timeline.case.known import Knowledge
from timeline.settlement.costs import production_cost

CLASSES = ("or_10s", "or_10n", "or_30r")


def area(curve, mw):
    """Under an offer. None stands for one that is all at $0."""
    reaches = [0, *(reach for _, reach in curve or ())]
    return sum(price * max(0, min(mw, top) - low) for (price, top), low in zip(curve or (), reaches, strict=False))


class Tables:
    def __init__(self, result, settled):
        self.result, self.settled, self.clock = result, settled, result.case.clock
        self.knowledge = Knowledge(result.case)
        runs = result.runs.query("engine == 'DAM'")
        self.dam_started = {
            first.date(): started for first, started in zip(runs["first"], runs["started"], strict=True)
        }

        def binding(table):
            rows = table[table["engine"] == "DAM"]
            return rows[rows["run"] == "DAM-" + rows["start"].dt.strftime("%Y%m%d")]

        self.output = {"DAM": binding(result.schedules), "RT": result.dispatch}
        self.prices = {"DAM": binding(result.prices), "RT": result.prices.query("engine == 'RT'")}
        self.missed = any(event.type == "miss_dispatch" for event in result.case.events)
        self.plain = [each.name for each in result.case.resources if each.type == "non_quick_start"]
        self.with_minimum = {event.resource for event in result.case.events if event.type == "minimum"}
        self.plants = [each for each in result.case.resources if each.type == "combined_cycle"]

    def rows(self, engine, name):
        return self.output[engine][self.output[engine]["resource"] == name].set_index("start")

    def offers(self, engine, name, start):
        """The unit as that period's run knew it, then its energy and reserve curves."""
        known = self.knowledge.at(self.clock.minute(self.dam_started[start.date()] if engine == "DAM" else start))
        units = (unit for each in known.case.resources for unit in getattr(each, "pseudo_units", [each]))
        unit = next(unit for unit in units if unit.name == name)
        interval = self.clock.minute(start) // 5
        return unit, [steps and steps.at(interval) for steps in (unit.offer, *unit.reserve_offers.each())]


def the_books_close(tables):
    rows, statement = tables.settled.settlement, tables.settled.statement
    assert np.isfinite(rows["amount"]).all()
    assert abs(rows["amount"].sum()) <= 0.01 * len(rows)
    assert not rows.duplicated(["resource", "start", "item"]).any()
    if not tables.missed:  # the statement is on the meters, and the production cost on the dispatch (K1)
        assert statement["as_offered_cost"].sum() == approx(production_cost(tables.result)["total"], abs=0.5)


def the_residual_is_the_rent(tables):
    """On one bus that balances there is no rent, so all that is left over is what any miss was worth (K1)."""
    result, rows = tables.result, tables.settled.settlement
    if len(result.case.network.buses) > 1 or result.violations["constraint"].str.endswith("generation").any():
        return
    if (result.runs["status"] == "optimal").all():
        units = result.dispatch.query("not pseudo_unit")
        regulation = ((units["energy_mw"] - units["metered_mw"]) * units["lmp"] / 12).groupby(
            units["start"].dt.floor("h")
        )
        returned = rows.query("item == 'residual'").groupby("start")["amount"].sum()
        assert returned.sub(regulation.sum(), fill_value=0).abs().max() < 1


def the_turbines_curves_add_up_to_the_offer(tables):
    for (name, basis), steps in tables.settled.dipc.groupby(["unit", "basis"]):
        engine = "DAM" if basis == "dam_schedule" else "RT"
        plant, unit = next((p, unit) for p in tables.plants for unit in p.pseudo_units if unit.name == name)
        whole, turbine = tables.rows(engine, name), tables.rows(engine, unit.combustion_turbine.name)
        times = steps["start"].drop_duplicates()
        for start in times[:: 1 + len(times) // 10]:
            now = steps[(steps["start"] <= start) & (start < steps["end"])]
            curves = tables.offers(engine, name, start)[1]
            for product, column, curve in zip(
                ("energy", "10S", "10N", "30R"), ("energy", *CLASSES), curves, strict=True
            ):
                rows = now[now["product"] == product]
                widths = (rows["to_mw"] - rows["from_mw"]).groupby(rows["price"]).sum()
                for mw, cost in zip(widths.cumsum(), (widths * widths.index).cumsum(), strict=True):
                    assert cost == approx(area(curve, mw), abs=0.1)
                if product == "energy" and (rows["resource"] == plant.steam_turbine.name).any():
                    most = unit.combustion_turbine.max_mw + plant.share(unit) * plant.steam_turbine.max_mw
                    assert widths.sum() == approx(min(most, curve[-1][1]), abs=0.01)
                if basis != "eop":
                    own = rows[rows["resource"] == unit.combustion_turbine.name]
                    assert rows["used_mw"].sum() == approx(whole.loc[start, f"{column}_mw"], abs=0.01)
                    assert own["used_mw"].sum() == approx(turbine.loc[start, f"{column}_mw"], abs=0.01)


def each_guarantee_brings_profit_to_zero_and_no_further(tables):
    rows = tables.settled.settlement
    for claim in tables.settled.guarantees.itertuples():
        own = rows[rows["resource"] == claim.resource]
        paid = own[(own["item"] == claim.item) & (own["start"] == claim.start)]["amount"].sum()
        if not claim.eligible:
            assert claim.amount == 0
            continue
        profit = claim.operating_profit - claim.speed_no_load + claim.make_whole
        if claim.resource in tables.plain and claim.resource not in tables.with_minimum:
            assert profit == approx(_running_profit(tables, claim) + claim.make_whole, abs=0.05)
        profit += claim.ramp_revenue - claim.start_up
        assert profit + paid == approx(max(profit, 0), abs=0.01)
    guaranteed = rows[rows["item"].str.endswith("guarantee")]["amount"].sum()
    assert guaranteed == approx(tables.settled.guarantees["amount"].sum(), abs=0.1)


def _running_profit(tables, claim):
    engine, hours = ("DAM", 1) if claim.item == "dam_guarantee" else ("RT", 1 / 12)
    rows, profit = tables.rows(engine, claim.resource), 0
    prices = tables.prices[engine].set_index(["bus", "start"])[["lmp", *CLASSES]].loc[rows["bus"].iloc[0]]
    rows = rows[(rows.index >= claim.start) & (rows.index < claim.end)]
    quantities = rows[[f"{name}_mw" for name in ("energy", *CLASSES)]].to_numpy()
    for start, mw, price in zip(rows.index, quantities, prices.loc[rows.index].to_numpy(), strict=True):
        unit, curves = tables.offers(engine, claim.resource, start)
        metered = np.array([rows.loc[start, "metered_mw"], *mw[1:]]) if engine == "RT" else mw
        earned = max(each @ price - sum(map(area, curves, each)) for each in (mw, metered))
        run = _part_at_mlp(tables, claim.resource, start) if engine == "DAM" else 1
        profit += (max(earned, earned * run) - unit.speed_no_load * run) * hours
    return profit


def _part_at_mlp(tables, name, hour):
    rows = tables.rows("RT", name)
    rows = rows[rows.index.floor("h") == hour]
    mlp = [tables.offers("RT", name, start)[0].mlp for start in rows.index]
    return ((rows["flag"] == "AtMLP") | (rows["flag"] == "EvalSD") & (rows["energy_mw"] + 0.001 > mlp)).mean()


def nothing_is_guaranteed_twice(tables):
    claims = tables.settled.guarantees.query("eligible")
    turbines = [unit.combustion_turbine.name for plant in tables.plants for unit in plant.pseudo_units]
    for name in (*tables.plain, *turbines):
        own = claims[claims["resource"] == name].sort_values("start")
        assert all(first.end <= second.start for first, second in pairwise(own.itertuples()))
        states = tables.rows("RT", name)["thermal_state"]
        starts = states.index[states != ""]
        served = {}
        for claim in own[own["start_up"] > 0].itertuples():
            assert (starts < claim.end).any(), "a start-up is paid for with no real start"
            served.setdefault(claim.item, []).append(claim)
        for paid in served.values():
            assert all((starts < claim.end).sum() > number for number, claim in enumerate(paid))
        if len(own):
            offers = [tables.offers("RT", own["units"].iloc[0], start)[0].start_up.each() for start in starts]
            assert own["start_up"].sum() <= sum(map(max, offers)) + 0.01


CHECKS = (
    the_books_close,
    the_residual_is_the_rent,
    the_turbines_curves_add_up_to_the_offer,
    each_guarantee_brings_profit_to_zero_and_no_further,
    nothing_is_guaranteed_twice,
)
