"""Resources that RT does not steer: imports, exports, virtuals and price-responsive loads (N3, N4)."""

from collections.abc import Iterator
from typing import Any

from engines.market.horizon import Horizon
from timeline.case.clock import HOUR
from timeline.explanations.offer_margin import CENT, NEAR, Margin
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.results import wording
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.market_data.roster import Row


def _reserve_on(rt: RealTimeInterval, intertie: str, run: str) -> float:
    names = [row.name for row in rt.roster.rows if getattr(row.spec, "intertie", None) == intertie]
    rows = rt.result.rows("schedules").frame(["or_10n_mw", "or_30r_mw"], run=run, start=rt.hour, resource=names)
    return float(rows.to_numpy().sum())


def _intertie_limits(rt: RealTimeInterval, row: Row, plan: Any, data: MarketData) -> Iterator[str]:
    result, hour = rt.result, rt.clock.minute(rt.hour)
    flows = result.flows[result.flows["run"] == plan.run]
    flows = flows[flows["name"].isin(rt.roster.grid.interties)]
    for flow in flows[(flows["start"] == rt.hour) & (flows["name"] == row.spec.intertie)].itertuples():
        if (held := _reserve_on(rt, flow.name, plan.run)) > NEAR and flow.shadow_price > CENT:
            yield f"The intertie {flow.name} was at a limit; {wording.mw(held)} of reserve took room for imports (N3)."
        elif abs(flow.mw) >= flow.limit - NEAR:
            direction = "import" if flow.mw > 0 else "export" if flow.mw < 0 else "flow"
            yield f"The intertie {flow.name} was at its {direction} limit of {wording.mw(flow.limit)}."
    net = {rt.clock.minute(start): mw for start, mw in flows.groupby("start")["mw"].sum().items()}
    before = result.initial_conditions[result.initial_conditions["run"] == plan.run].set_index("resource")["mw"]
    if min(net):
        net[min(net) - HOUR] = before.reindex([rt.roster.rows[i].name for i in rt.roster.trades]).sum()
    elif data.case.network.initial_net_import is not None:
        net[-HOUR] = data.case.network.initial_net_import
    for earlier, side in (hour - HOUR, "from the hour before"), (hour, "into the next hour"):
        if earlier in net and earlier + HOUR in net:
            nisl = data.over(Horizon(earlier + HOUR, 1, HOUR), data.nisl)[0]
            if abs(net[earlier + HOUR] - net[earlier]) >= nisl - 10 * NEAR:
                yield f"The change in net import {side} was at the NISL of {wording.mw(nisl)} (N3)."


def _in_plan(rt: RealTimeInterval, row: Row, plan: Any) -> Iterator[str]:
    started, hour = rt.clock.minute(plan.started), rt.minute // HOUR
    can, level, at_bus = rt.capability(row.name, run_started=started), abs(plan.energy_mw), rt.lmp(row.bus, plan.run)
    congested = abs(plan.lmp - at_bus) > CENT / 2
    price, place = (plan.lmp, f"the intertie {row.spec.intertie}") if congested else (at_bus, row.bus)
    margin, (least, most) = Margin.of(can.offered, hour, level, (price, price)), (mw[hour] for mw in can.range())
    yield margin.sentence(f"the price at {place} in {plan.run}")
    if congested:
        yield f"That is {wording.price(at_bus)} at {row.bus}, and {wording.price(price - at_bus)} of congestion (N5)."
        yield from _intertie_limits(rt, row, plan, rt.data_at(started))
    if margin.next is None:
        yield f"Its whole {margin.noun} was scheduled."
    elif level >= most - NEAR:
        yield f"A trip or derate held it to {wording.mw(most)} for the hour."
    if margin.wants_less and 0 < level <= least + NEAR:
        yield f"A minimum held it at {wording.mw(least)}."
    elif margin.wants_less or (margin.wants_more and level < most - NEAR):
        untold = row.type in ("import", "export") and not congested
        limits = list(_intertie_limits(rt, row, plan, rt.data_at(started))) if untold else []
        if congested and margin.clipped:
            limits = ["That price is clipped (V5); the schedule followed the unclipped one."]
        if held := plan.or_10n_mw + plan.or_30r_mw:
            limits.append(f"Its {margin.noun} also had to back {wording.mw(held)} of reserve (O2).")
        if not limits and margin.wants_less and row.type == "import" and plan.engine == "DAM":
            limits = ["The DAM keeps the imports that its reliability pass adds (D2, D3)."]
        yield from limits or ["The tables show no limit that explains the difference."]
    elif level < most - NEAR:
        yield f"The price set its schedule: more of its {margin.noun} was not economic."


def hourly_reasons(rt: RealTimeInterval, row: Row) -> Iterator[str]:
    if row.type in ("import", "export"):
        plan = rt.standing(row.name)
        yield "Interties are scheduled by the hour, and RT takes them as fixed from the standing plan (N3)."
        if plan and rt.dispatched(row.name) and abs(rt.mw(row.name)) < abs(plan.energy_mw) - NEAR:
            yield f"A trip, a derate or a shorter offer cut it to {wording.mw(abs(rt.mw(row.name)))} in RT."
    else:
        plans = rt.plans(row.name)
        plan = next(plans[plans["run"] == f"DAM-{rt.hour:%Y%m%d}"].itertuples(), None)
        after = (
            "in PD and RT it takes its load at any price" if row.type.endswith("load") else "it is zero in PD and RT"
        )
        yield f"It trades only in the DAM; {after} (N4)."
    if plan:
        yield from _in_plan(rt, row, plan)
    if (now := rt.dispatched(row.name)) and abs(now.lmp - rt.lmp(row.bus)) > CENT / 2:
        yield f"RT carried that congestion over, which made its price {wording.price(now.lmp)} (N5)."
