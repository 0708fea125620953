"""The resources of a case, one class for each `type`."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from timeline.case.costs import CommitmentCosts, Costs, LoadCosts, StorageCosts, filled_from
from timeline.case.hourly import Hourly, HourlyByState
from timeline.case.values import (
    LONGEST_HOURS,
    Amount,
    AmountByState,
    AmountSeries,
    Bid,
    Count,
    Daily,
    ForecastSet,
    HourlyRamp,
    Model,
    Name,
    Number,
    Offer,
    ProfileByState,
    Ramp,
)

CarryThrough = Literal["mgbrt", "schedule", "none"]


class Initial(Model):
    mw: Amount | None = Field(None, description="MW at midnight. Default: where the DAM's HE1 has it.")


class InitialCommitment(Model):
    mw: Amount = Field(0, description="MW at midnight: zero, or at least MLP.")
    hours: Amount = Field(10_000, description="Hours already down, or at or above MLP. Default: a long time.")
    online: bool | None = Field(None, description="Needed only when MLP is zero. Default: whether mw is above zero.")

    @property
    def is_online(self) -> bool:
        return self.mw > 0 if self.online is None else self.online


class InitialStorage(Model):
    mwh: Amount | None = Field(None, description="MWh stored at midnight. Default: halfway between the limits.")


class ReserveOffers(Model):
    or_10s: Offer | None = Field(None, alias="10S", description="Curve. Ten-minute synchronised reserve.")
    or_10n: Offer | None = Field(None, alias="10N", description="Curve. Ten-minute non-synchronised reserve.")
    or_30r: Offer | None = Field(None, alias="30R", description="Curve. Thirty-minute reserve.")

    def each(self) -> tuple[Offer | None, ...]:
        return self.or_10s, self.or_10n, self.or_30r


class Named(Model):
    name: Name = Field(description="Unique among resources, turbines and forebays.")


class Located(Named):
    bus: Name | None = Field(None, description="Default: the reference bus.")
    fuel: Name = Field("other", description="A label for tables and charts.")
    owner: Name | None = Field(None, description="Whose profit it counts towards (S8).")


class OffersEnergy(Model):
    offer: Offer | None = Field(None, description="Curve. Output past its end is not offered. Default: all at $0.")


class Ramps(Model):
    ramp: Ramp | None = Field(None, description="[[up to MW, up, down], ...] in MW/min (R1). Default: no limit.")
    real_time_ramp: HourlyRamp | None = Field(None, description="RT's curve, or hourly steps (R2). Default: ramp.")


class OffersReserve(Model):
    reserve_offers: ReserveOffers = Field(default_factory=ReserveOffers.model_construct, description="By class.")
    reserve_ramp: Hourly | None = Field(None, description="MW/min, hourly series (O2). Default: no limit.")


class Generates(OffersEnergy, Ramps, OffersReserve):
    reserve_loading_point: Hourly = Field(0, validate_default=True, description="MW, hourly series (O4).")
    max_daily_energy: Daily | None = Field(None, description="MWh, or a list with one a day (H3).")


class Commits(Model):
    """The offer side of a non-quick-start unit."""

    start_up: HourlyByState = Field(0, validate_default=True, description="$ a start, hourly series, by state (C2).")
    speed_no_load: Hourly = Field(0, validate_default=True, description="$ an hour at or above MLP, hourly series.")
    initial: InitialCommitment = Field(default_factory=InitialCommitment, description="Default: offline and cold.")
    carry_through: CarryThrough | None = Field(None, description="C6, for this unit. Default: the case's setting.")
    leaves_at_a_loss: bool = Field(False, description="Whether RT weighs its speed-no-load too under EvalSD.")
    costs: CommitmentCosts | None = Field(None, description="What profit is reckoned on (S8). Default: the offers.")


class Starts(Model):
    """The physical side of a non-quick-start unit."""

    max_mw: Amount = Field(description="MW.")
    mlp: Amount = Field(0, description="MW. Minimum loading point (C1).")
    mgbrt: Amount = Field(0, le=LONGEST_HOURS, description="Hours. Minimum generation block run time (C1).")
    mgbdt: AmountByState = Field(0, validate_default=True, description="Hours down, by state (C1, C3).")
    lead_time: AmountByState = Field(0, validate_default=True, description="Hours, by state (C4).")
    ramp_to_mlp: ProfileByState = Field(
        (), validate_default=True, description="MWh in each hour before the first committed one, by state (C5)."
    )
    max_starts: Count | None = Field(None, description="Starts a day (C1).")


class QuickStart(Generates, Located):
    type: Literal["quick_start"]
    max_mw: Amount = Field(description="MW.")
    must_run: AmountSeries | None = Field(None, description="MW, series. The least output.")
    initial: Initial = Field(default_factory=Initial)
    costs: Costs | None = Field(None, description="What profit is reckoned on (S8). Default: the offers.")


class NonQuickStart(Commits, Starts, Generates, Located):
    type: Literal["non_quick_start"]
    first_hour_max_mw: Amount | None = Field(None, description="MW in the first committed hour. Default: R3's.")
    last_hour_max_mw: Amount | None = Field(None, description="MW in the hour before a shutdown. Default: R4's.")


class Hydro(Generates, Located):
    type: Literal["hydro"]
    fuel: Name = Field("hydro", description="A label for tables and charts.")
    max_mw: Amount = Field(description="MW.")
    must_run: AmountSeries | None = Field(None, description="MW, series. Hourly must-run (H1).")
    min_hourly_output: AmountSeries | None = Field(None, description="MW, series. Zero, or at least this (H1).")
    forbidden_regions: tuple[tuple[Amount, Amount], ...] = Field((), max_length=5, description="[[from, to], ...] MW.")
    min_daily_energy: Daily | None = Field(None, description="MWh, or a list with one a day (H2).")
    max_starts: Count | None = Field(None, description="Rises from zero output a day (H1).")
    initial: Initial = Field(default_factory=Initial)
    costs: Costs | None = Field(None, description="What profit is reckoned on (S8). Default: the offers.")


class Variable(Generates, Located):
    type: Literal["variable"]
    max_mw: Amount = Field(description="MW.")
    available: ForecastSet | None = Field(None, description="MW, forecast set (N4). Default: max_mw.")
    must_run: AmountSeries | None = Field(None, description="MW, series. The least output, where it is available.")
    initial: Initial = Field(default_factory=Initial)
    costs: Costs | None = Field(None, description="What profit is reckoned on (S8). Default: the offers.")

    @property
    def weather(self) -> Literal["wind", "solar"]:
        """Whose forecast error it has. The fuel may be in any case, and among other words: Solar PV."""
        return "solar" if re.search(r"(?i)sola(r|ire)|photovolta|(?<![a-z])pv(?![a-z])", self.fuel) else "wind"


class Fixed(Located):
    type: Literal["fixed"]
    output: ForecastSet = Field(description="MW, forecast set; negative withdraws. No run moves it.")
    costs: Costs | None = Field(None, description="What profit is reckoned on (S8). Default: none.")


class Storage(OffersEnergy, Ramps, OffersReserve, Located):
    """Its ramp curves have one range, whose rates hold for the net output: less charging is a rise."""

    type: Literal["storage"]
    fuel: Name = Field("storage", description="A label for tables and charts.")
    max_mw: Amount = Field(description="MW of discharge.")
    max_charge_mw: Amount | None = Field(None, description="MW. Default: max_mw.")
    bid: Bid | None = Field(None, description="Curve. What charging is worth beyond the energy stored. Default: $0.")
    max_mwh: Amount = Field(description="MWh.")
    min_mwh: Amount = Field(0, description="MWh.")
    charge_efficiency: Number = Field(1, ge=0.01, le=1, description="MWh stored for each MWh taken.")
    discharge_efficiency: Number = Field(1, ge=0.01, le=1, description="MWh given for each MWh drawn from store.")
    end_of_day_mwh: Amount | None = Field(None, description="MWh to hold at each midnight (N4). Default: initial.")
    initial: InitialStorage = Field(default_factory=InitialStorage)
    costs: StorageCosts | None = Field(None, description="What profit is reckoned on (S8). Default: the offers.")

    @property
    def initial_mwh(self) -> float:
        return (self.min_mwh + self.max_mwh) / 2 if self.initial.mwh is None else self.initial.mwh


class DispatchableLoad(Ramps, OffersReserve, Located):
    """Its MW, ramp curve and events count consumption as positive; only the result tables show it as negative."""

    type: Literal["dispatchable_load"]
    fuel: Name = Field("load", description="A label for tables and charts.")
    bid: Bid = Field(description="Curve.")
    max_mw: Amount | None = Field(None, description="MW. Default: the end of the bid.")
    initial: Initial = Field(default_factory=Initial)
    costs: LoadCosts | None = Field(None, description="What profit is reckoned on (S8). Default: the bid.")


class PriceResponsiveLoad(Located):
    type: Literal["price_responsive_load"]
    fuel: Name = Field("load", description="A label for tables and charts.")
    bid: Bid = Field(description="Curve, for the DAM's passes 1 and 3 (N4).")
    load: ForecastSet = Field(description="MW, forecast set, for pass 2, PD and RT.")
    costs: LoadCosts | None = Field(None, description="What profit is reckoned on (S8). Default: the bid.")


class Import(OffersReserve, Located):
    type: Literal["import"]
    fuel: Name = Field("import", description="A label for tables and charts.")
    intertie: Name = Field(description="Its bus is the intertie's.")
    offer: Offer = Field(description="Curve.")
    costs: Costs | None = Field(None, description="What profit is reckoned on (S8). Default: the offers.")


class Export(OffersReserve, Located):
    type: Literal["export"]
    fuel: Name = Field("export", description="A label for tables and charts.")
    intertie: Name = Field(description="Its bus is the intertie's.")
    bid: Bid = Field(description="Curve.")
    costs: LoadCosts | None = Field(None, description="What profit is reckoned on (S8). Default: the bid.")


class VirtualSupply(Located):
    type: Literal["virtual_supply"]
    fuel: Name = Field("virtual", description="A label for tables and charts.")
    offer: Offer = Field(description="Curve, for the DAM only.")


class VirtualDemand(Located):
    type: Literal["virtual_demand"]
    fuel: Name = Field("virtual", description="A label for tables and charts.")
    bid: Bid = Field(description="Curve, for the DAM only.")


class CombustionTurbine(Starts, Named):
    bus: Name | None = Field(None, description="Default: the plant's bus.")
    single_cycle: bool = Field(False, description="Whether it runs without the steam turbine (U3).")


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


class SteamTurbine(Named):
    bus: Name | None = Field(None, description="Default: the plant's bus.")
    max_mw: Amount = Field(description="MW, duct firing included.")
    mlp: Annotated[tuple[Amount, ...], BeforeValidator(_as_list)] = Field(
        (0.0,), min_length=1, description="MW with one CT, two CTs, ... Past the list's end: that many times the first."
    )
    duct_firing_mw: Amount = Field(0, description="MW (U2).")
    ramp_to_mlp: ProfileByState = Field((), validate_default=True, description="MWh by hour, with one CT (U6).")
    sync_after: Amount = Field(0, le=1440, description="Minutes after the CT synchronises (U7).")

    def mlp_with(self, turbines: int) -> float:
        return self.mlp[turbines - 1] if 0 < turbines <= len(self.mlp) else turbines * self.mlp[0]


class PseudoUnit(Commits, Generates, Named):
    steam_share: Amount | None = Field(None, le=1, description="Its fraction of the ST (U1). Default: an equal one.")
    combustion_turbine: CombustionTurbine
    owner: Name | None = Field(None, description="Of its CT. Default: the plant's.")


class CombinedCycle(Located):
    type: Literal["combined_cycle"]
    fuel: Name = Field("gas", description="A label for tables and charts.")
    steam_turbine: SteamTurbine
    pseudo_units: tuple[PseudoUnit, ...] = Field(min_length=1)
    costs: CommitmentCosts | None = Field(None, description="Of each pseudo-unit, where that states none (S8).")

    def share(self, unit: PseudoUnit) -> float:
        return 1 / len(self.pseudo_units) if unit.steam_share is None else unit.steam_share

    def costs_of(self, unit: PseudoUnit) -> CommitmentCosts | None:
        return filled_from(unit.costs, self.costs) if unit.costs and self.costs else unit.costs or self.costs

    @property
    def steam_owner(self) -> str | None:
        """The ST is the plant's owner's, or else theirs who own every pseudo-unit."""
        owners = {unit.owner for unit in self.pseudo_units}
        return self.owner or (owners.pop() if len(owners) == 1 else None)


Resource = Annotated[
    QuickStart
    | NonQuickStart
    | Hydro
    | Variable
    | Fixed
    | Storage
    | DispatchableLoad
    | PriceResponsiveLoad
    | Import
    | Export
    | VirtualSupply
    | VirtualDemand
    | CombinedCycle,
    Field(discriminator="type"),
]
