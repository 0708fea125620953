"""What limited a resource's output in an RT interval. A limit is named only if the dispatch was at it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.stations import advised
from timeline.explanations.following import verbal_dispatch
from timeline.explanations.offer_margin import CENT, NEAR, Margin
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.explanations.starts import kept_for_tomorrow, late_start
from timeline.results import wording
from timeline.settlement.curves import ENERGY
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.market_data.arrays import turbines_of
from timeline.simulation.market_data.roster import COMMITTED, Row

NEAR_MWH = 0.02
STEAM_NEAR = 0.02  # MW of a pseudo-unit: its steam is rounded, and is a small part of it


class Reason(NamedTuple):
    kind: str
    text: str


@dataclass
class _Position:
    """A resource, or one side of a store. Its level counts from zero, whichever way the power flows."""

    interval: RealTimeInterval
    row: Row

    def __post_init__(self) -> None:
        interval, row = self.interval, self.row
        self.can = interval.capability(row.name, charging=row.type == "charging")
        self.offered, self.now = self.can.offered, interval.dispatched(row.name)
        self.sign = self.offered.unit.sign
        self.level, self.before = max(0.0, self.sign * self.now.energy_mw), abs(self.offered.schedule.mw_before[-1])
        self.reserve = self.now.or_10s_mw + self.now.or_10n_mw + self.now.or_30r_mw
        self.unit = interval.unit(row) if row.type in COMMITTED else None
        self.floor, self.ceiling = ({name: float(mw[-1]) for name, mw in each.items()} for each in self.can.bounds)
        self.most = min(mw for name, mw in self.ceiling.items() if name != "steam")
        self.lowest, self.highest = (float(mw[-1]) for mw in self.can.reach)
        self.margin = Margin.of(self.offered, -1, self.level, self._prices(), self._adder())

    def _adder(self) -> float:
        """The tables hold a store's shadow price on discharge; charging earns it, less the round trip's losses."""
        adder, spec = float(np.nan_to_num(self.now.shadow_price)), self.row.spec
        return -adder * spec.charge_efficiency * spec.discharge_efficiency if self.row.type == "charging" else adder

    def _prices(self) -> tuple[float, float]:
        """U9: what the MW just below its level earns, and the MW just above."""
        prices, regions = self.offered.terms.prices[:, -1, ENERGY], self.offered.terms.regions
        if regions is None:
            return prices[0], prices[0]
        region = np.minimum(np.searchsorted(regions.top[-1], [self.level - NEAR, self.level + NEAR]), 2)
        last, following = prices[1] + regions.ct_share[-1, region] * (prices[0] - prices[1])
        return last, following

    def at(self, mw: float) -> bool:
        return abs(self.level - mw) <= 2 * NEAR

    def _capacity(self) -> Reason:
        """Which of the things that cap it is the lowest."""
        interval, row, most = self.interval, self.row, wording.mw(self.most)
        binding = {name for name, mw in self.ceiling.items() if mw <= self.most + NEAR}
        if binding == {"available"}:
            return Reason("availability", f"the {most} that was available to it")
        if "derate" in binding:
            return Reason("derate", f"its derate to {most}" if self.most else "a trip")
        if "rated" not in binding:
            return Reason("capacity", f"the end of its {self.margin.noun}, at {most}")
        limited = [name for name in self.offered.unit.meters if interval.derate(name) < math.inf]
        if limited and row.plant and self.most < turbines_of(row).whole[0].sum() - NEAR:
            return Reason("derate", f"the {most} left by the outage or derate of {wording.joined(limited)} (U4)")
        return Reason("capacity", f"its capacity of {most}")

    def at_capacity(self) -> Iterator[Reason]:
        if self.at(self.most):
            kind, what = self._capacity()
            yield Reason(kind, f"It was limited by {what}.")

    def _gaps(self) -> Iterator[tuple[float, float, str]]:
        for _, low, top in self.can.forbidden():
            if (high := float(np.ravel(top)[-1])) > low:
                region = f"forbidden region from {wording.figure(low)} to {wording.mw(high)}"
                yield low, high, region if low else f"minimum output of {wording.mw(high)}, below which it cannot run"

    def _daily_limits(self) -> Iterator[tuple[str, float, float, float, tuple[str, ...]]]:
        """For it and its forebay: whose limits, the MWh made today, the most, the least, and the members."""
        midnight = self.interval.minute // DAY * DAY // INTERVAL
        for _, holder, members, least, most in self.can.daily_limits():
            whose = "its" if holder == self.row.name else f"the forebay {holder}'s"
            yield whose, self.can.counted_mwh(members)[midnight:].sum(), most[-1], least[-1], members

    def ceilings(self) -> Iterator[Reason]:
        interval, spec, hours = self.interval, self.row.spec, self.interval.data.settings.rules.reserve_duration
        if self.sign > 0 and self.reserve > NEAR and self.at(self.most - self.reserve):
            yield Reason(
                "reserve",
                f"It was held back for {wording.mw(self.reserve)} of reserve, within {self._capacity().text}.",
            )
        if self.row.plant and self.ceiling["steam"] <= min(self.level + self.reserve + STEAM_NEAR, self.most - NEAR):
            name = self.row.plant.steam_turbine.name
            steam = interval.dispatched(name)
            reserve = steam.or_10s_mw + steam.or_10n_mw + steam.or_30r_mw
            most = wording.mw(interval.derate(name)) + f", counting {wording.mw(reserve)} of reserve" * (reserve > NEAR)
            yield Reason("derate", f"{name} was at its derate of {most}, which binds the plant's steam in all (U4).")
        if self.at(self.highest):
            yield Reason("ramp", f"It was rising at its full ramp rate, from {wording.mw(self.before)} (R1).")
        for low, _, gap in self._gaps():
            if self.at(low):
                yield Reason("forbidden_region", f"Just above lay its {gap} (H1).")
        for whose, made, most, _, members in self._daily_limits():
            others = [interval.dispatched(name) for name in members]
            backing = hours * sum(each.or_10s_mw + each.or_10n_mw + each.or_30r_mw for each in others)
            if made + backing >= most - NEAR_MWH:
                rest = ", and the rest backed reserve" * bool(made < most - NEAR_MWH)
                used = f"{wording.figure(made, 1)} MWh of {whose} daily limit of {wording.figure(most, 1)} MWh"
                yield Reason("daily_limit", f"It had used {used}{rest} (H3).")
        if self.row.type == "hydro" and spec.max_starts is not None and self.at(0):
            yield Reason(
                "starts", f"RT saves its starts ({spec.max_starts} a day) for the hours when they are worth most (H1)."
            )
        if self.row.type == "storage":
            spare = self.now.stored_mwh - spec.min_mwh
            if spare <= self.reserve * hours / spec.discharge_efficiency + NEAR_MWH:
                rest = ", apart from the energy that backed its reserve" * bool(spare > NEAR_MWH)
                yield Reason("stored_energy", f"Its store was empty{rest}.")
        if self.row.type == "charging" and self.now.stored_mwh >= spec.max_mwh - NEAR_MWH:
            yield Reason("stored_energy", "Its store was full.")

    def floors(self) -> Iterator[Reason]:
        interval, spec = self.interval, self.row.spec
        if self.unit and self.at(mlp := self.floor["mlp"]):
            if self.now.flag == "AtMLP":
                yield Reason("mlp", f"It was held at its MLP of {wording.mw(mlp)}, because it had to stay on (C1).")
                yield from (Reason("commitment", text) for text in kept_for_tomorrow(interval, self.unit))
            else:
                yield Reason(
                    "mlp", f"RT chose to keep it at its MLP of {wording.mw(mlp)}: below that it cannot return."
                )
        least = self.floor["minimum"]
        if self.row.plant and (steam := self.floor["steam"]) > 0 and self.level <= steam + STEAM_NEAR:
            name = self.row.plant.steam_turbine.name
            wanted = wording.mw(interval.data.known.minimum(name)[interval.interval])
            yield Reason("minimum", f"It had to make steam for {name}'s minimum of {wanted} (U4).")
        if least > 0 and self.level <= least + NEAR:
            yield Reason("minimum", f"It had to run, for a must-run or minimum of {wording.mw(least)}.")
        if self.lowest > 0 and self.at(self.lowest):
            yield Reason("ramp", f"It was falling at its full ramp rate, from {wording.mw(self.before)} (R1).")
        for _, high, gap in self._gaps():
            if self.at(high):
                yield Reason("forbidden_region", f"It was at the top of its {gap} (H1).")
        for whose, made, _, needed, _ in self._daily_limits():
            if made - self.level / INTERVALS_PER_HOUR < needed - NEAR_MWH:
                yield Reason(
                    "daily_limit", f"It ran to meet {whose} daily minimum of {wording.figure(needed)} MWh (H5)."
                )
        if self.row.type == "hydro" and spec.max_starts is not None and self.at(interval.data.rules.running_mw):
            yield Reason("starts", f"It stayed on to save one of its starts ({spec.max_starts} a day) (H1).")
        if self.now.or_10s_mw > 0 and self.level <= (point := self.offered.hourly("reserve_loading_point")[-1]) + NEAR:
            yield Reason("reserve", f"Below {wording.mw(point)}, its 10S reserve shrinks with its energy (O4).")
        if self.sign < 0 and self.reserve > NEAR and (self.row.type == "charging" or self.at(least + self.reserve)):
            yield Reason("reserve", f"What it took backed its {wording.mw(self.reserve)} of reserve (O2).")

    def crossing(self) -> Iterator[Reason]:
        for low, high, gap in self._gaps():
            if low + NEAR < self.level < high - NEAR:
                yield Reason("forbidden_region", f"It was passing through its {gap}, where it may not stop (H1).")

    def _unheld(self) -> Reason:
        """The price would have it elsewhere, and no limit binds in this interval."""
        if self.margin.clipped:
            return Reason("price", "That price is clipped (V5); the dispatch followed the unclipped one.")
        held = [
            ("its ramp rate", any(self.can.ramps())),
            ("its stored energy", self.row.type in ("storage", "charging")),
        ]
        held += [("a daily energy limit", any(self._daily_limits())), ("its shutdown", self.now.flag == "EvalSD")]
        if (ties := [what for what, has in held if has]) and self.interval.run.periods > 1:
            ahead, saved = self.interval.run.periods * INTERVAL, self.row.name in advised(self.interval.data.case)
            later = "" if saved else ", which `settings.real_time.advisories` would keep"
            return Reason(
                "look_ahead",
                f"No limit bound it in this interval alone. RT looks {ahead} minutes ahead, and {' or '.join(ties)} "
                f"ties this interval to the later ones{later} (T5).",
            )
        return Reason("unknown", "The tables show no limit that explains the difference.")

    def by_price(self) -> Iterator[Reason]:
        margin, more = self.margin, "produce" if self.sign > 0 else "take"
        no_load = self.offered.commitment_offer("speed_no_load")[-1]
        if self.now.flag == "EvalSD" and self.row.spec.leaves_at_a_loss and no_load:
            cost = wording.figure(no_load)
            weighs = f"RT weighed its speed-no-load of ${cost} an hour too (`leaves_at_a_loss`)"
            if margin.wants_more and self.at(self.lowest) and self.level < min(self.before, self.most) - NEAR:
                yield Reason("commitment", f"{weighs}, and took it down as fast as it could go.")
                return
            yield Reason("commitment", f"{weighs}. It stays only while it saves the system more than that.")
        capped, crossing = list(self.at_capacity()), list(self.crossing())
        held = list(self.floors()) if margin.wants_less else []
        if not capped and not margin.wants_less:
            # A limit that is used up binds whatever the price, since its shadow price has risen to match.
            presses = margin.wants_more or not (margin.refuses_more or margin.marginal)
            held += [reason for reason in self.ceilings() if presses or reason.kind == "daily_limit"]
        yield from (*capped, *crossing, *held)
        if held or crossing or (capped and not margin.wants_less):
            return
        if margin.wants_less or margin.wants_more:
            yield self._unheld()
        elif margin.marginal:
            yield Reason("price", f"The price set its output: its {margin.noun} was at the margin.")
        else:
            what = "more" if self.level > NEAR else "anything"
            yield Reason("price", f"The price set its output: it was not economic to {more} {what}.")

    def by_flag(self) -> Iterator[Reason]:
        """Where the flag, and not the price, decides."""
        unit, flag, at = self.unit, self.now.flag, self.interval.interval
        if unit is None:
            return
        mlp = wording.mw(self.floor["mlp"])
        if unit.out[at]:
            yield Reason("derate", "It was out of service: a trip or derate left it less than its MLP (R5).")
        elif unit.barred[at]:
            yield Reason(
                "operator", "The operator had taken it off" + ", so it fell at full rate" * (self.level > 0) + "."
            )
        elif flag in ("AtZero", "SU") and (late := list(late_start(self.interval, unit))):
            yield from (Reason("commitment", text) for text in late)
        elif flag == "SU":
            yield Reason("ramp", f"It followed its start-up path to its MLP of {mlp}, whatever the price.")
        elif flag == "SD":
            yield Reason("ramp", "It fell towards zero at its full ramp rate, whatever the price.")
        elif flag == "AtZero":
            yield Reason("commitment", "RT cannot start it, whatever the price: only the DAM or PD can commit it.")
            yield from self._resting(unit)

    def _resting(self, unit: Unit) -> Iterator[Reason]:
        interval, initial = self.interval, self.row.spec.initial
        rows = interval.so_far(self.row.name)
        stayed = (rows["flag"] == "EvalSD") & (rows["energy_mw"] >= max(self.floor["mlp"] - NEAR, NEAR))
        ran = rows.loc[(rows["flag"] == "AtMLP") | stayed, "start"]
        left = (
            interval.clock.minute(ran.max()) + INTERVAL if len(ran) else -initial.hours * HOUR * (not initial.is_online)
        )
        if (back := left + unit.down_time) > interval.minute:
            yield Reason(
                "down_time",
                f"It left MLP at {interval.clock.label(round(left))}, so its down time of "
                f"{wording.figure(unit.down_time / HOUR)} h kept it from being back before "
                f"{interval.clock.label(math.ceil(back))} (C1).",
            )

    def shadow(self) -> Iterator[Reason]:
        if abs(self.margin.adder) <= CENT / 2:
            return
        sources = ["its stored energy"] * (self.row.type in ("storage", "charging"))
        sources += [f"{whose} daily energy limit" for whose, *_ in self._daily_limits()]
        sources += [f"the cascade {name}" for name in self.offered.unit.cascades(self.interval.result.case)]
        yield Reason(
            "shadow_price",
            f"The shadow price is the value that {self.interval.run.run} put on "
            f"{wording.joined(sources or ['its energy'])}, from its best use in the rest of the day (H5).",
        )


def reasons(interval: RealTimeInterval, row: Row) -> Iterator[Reason]:
    """What limited it, then its offer against the price."""
    index, mw = interval.roster.index[row.name], interval.mw(row.name)
    sides = [index] if row.type != "storage" or mw > NEAR else [index + 1] if mw < -NEAR else [index, index + 1]
    for side in sides:
        position = _Position(interval, interval.data.rows[side])
        if flagged := list(position.by_flag()):
            yield from flagged
        elif told := list(verbal_dispatch(interval, row)):
            yield from (Reason("operator", text) for text in told)
        elif interval.run.status in ("skipped", "failed"):
            what = "was skipped" if interval.run.status == "skipped" else "failed"
            yield Reason(
                "skipped", f"{interval.run.run} {what}, so it followed the last advisory, within its limits (T8)."
            )
        else:
            yield from position.by_price()
        ct_bus, *others = dict.fromkeys(position.offered.unit.buses(interval.result.case))
        where = f"{ct_bus} and {others[0]}, weighted by CT and ST," if others else ct_bus
        yield Reason("offer", position.margin.sentence(f"the RT price at {where}"))
        if side == sides[-1]:
            yield from position.shadow()
