"""What ties resources together: demand, reserve requirements, rivers and the network."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from timeline.case.values import (
    LONGEST_HOURS,
    Amount,
    AmountSeries,
    Array,
    Count,
    Daily,
    Forecasts,
    Model,
    Name,
    Number,
    Series,
)

LEAST_REACTANCE = 1e-6


class Demand(Forecasts):
    bus: Name | None = Field(None, description="Default: the reference bus.")
    peak: Series | None = Field(None, description="MW, for the DAM's pass 2 (D2). Default: day_ahead.")


class Requirements(Model):
    ten_s: AmountSeries | None = Field(None, alias="10S", description="MW of 10S.")
    ten_t: AmountSeries | None = Field(None, alias="10T", description="MW of 10S and 10N.")
    thirty_t: AmountSeries | None = Field(None, alias="30T", description="MW of 10S, 10N and 30R.")

    def each(self) -> tuple[Array | None, ...]:
        return self.ten_s, self.ten_t, self.thirty_t


class ReserveArea(Model):
    name: Name
    buses: tuple[Name, ...] = Field(min_length=1)
    min: Requirements = Field(default_factory=Requirements.model_construct, description="The least held here (O1).")
    max: Requirements = Field(default_factory=Requirements.model_construct, description="The most held here (O1).")


class Reserve(Requirements):
    areas: tuple[ReserveArea, ...] = ()


class Forebay(Model):
    name: Name
    resources: tuple[Name, ...] = Field(min_length=1, description="The hydro resources that share its water (H2).")
    max_daily_energy: Daily | None = Field(None, description="MWh, or a list with one a day.")
    min_daily_energy: Daily | None = Field(None, description="MWh, or a list with one a day.")


class ComplianceAggregate(Model):
    name: Name
    resources: tuple[Name, ...] = Field(min_length=1, description="Resources, CTs, STs or whole plants (K3).")


class Cascade(Model):
    upstream: Name = Field(description="A hydro resource or a forebay (H4).")
    downstream: Name = Field(description="A hydro resource or a forebay.")
    lag: Count = Field(0, le=LONGEST_HOURS, description="Whole hours.")
    ratio: Amount = Field(1, gt=0, description="MWh downstream for each MWh upstream.")
    pondage_mwh: Amount = Field(0, description="Downstream MWh that may wait in a pond, which is empty at midnight.")

    @property
    def name(self) -> str:
        return f"{self.upstream} to {self.downstream}"


class Bus(Model):
    name: Name
    loss_factor: Number = Field(0, gt=-1, lt=1, description="MW lost for each MW sent from here to the reference (N1).")
    substitutes: tuple[Name, ...] = Field((), description="Whose price it takes when cut off (N2). Default: nearest.")


class Limited(Model):
    name: Name
    limit: AmountSeries | None = Field(None, description="MW, series.")
    reverse_limit: AmountSeries | None = Field(None, description="MW, series, for negative flow. Default: limit.")
    emergency_limit: AmountSeries | None = Field(
        None, description="MW, series, each way after a contingency. Default: the limits before it."
    )


def _reactance(value: float) -> float:
    if abs(value) < LEAST_REACTANCE:
        raise ValueError(
            f"must be at least {LEAST_REACTANCE:g} from zero, or flows have no one answer; "
            "give a small reactance, or make the line's two ends one bus"
        )
    return value


class Line(Limited):
    from_bus: Name = Field(alias="from", description="Flow away from this bus is positive.")
    to_bus: Name = Field(alias="to")
    reactance: Annotated[Number, AfterValidator(_reactance)] = Field(
        0.1, description="Per unit; only the ratios between lines matter. Negative for a series capacitor; not zero."
    )


class Interface(Limited):
    lines: dict[Name, Number] = Field(min_length=1, description="{line: 1 or -1, ...}. Its flow is their signed sum.")


class Intertie(Model):
    name: Name
    bus: Name | None = Field(None, description="Default: the reference bus.")
    import_limit: AmountSeries | None = Field(None, description="MW, series, on the net import.")
    export_limit: AmountSeries | None = Field(None, description="MW, series, on the net export.")


def _bus(value: object) -> object:
    return value if isinstance(value, dict) else {"name": value}


class Network(Model):
    buses: tuple[Annotated[Bus, BeforeValidator(_bus)], ...] = Field(
        ("main",), min_length=1, validate_default=True, description="Names, or mappings. The first is the reference."
    )
    lines: tuple[Line, ...] = ()
    interfaces: tuple[Interface, ...] = ()
    contingencies: tuple[Name, ...] = Field((), description="Lines whose single loss the limits must survive (N1).")
    interties: tuple[Intertie, ...] = ()
    nisl: AmountSeries | None = Field(None, description="MW, series. The most that net import changes in an hour (N3).")
    initial_net_import: Number | None = Field(None, description="MW before midnight. Default: HE1 is free of the NISL.")

    @property
    def reference(self) -> str:
        return self.buses[0].name
