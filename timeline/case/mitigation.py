"""The settings of market power mitigation (M1-M4). We found no threshold published, so every default is our own."""

from pydantic import Field

from timeline.case.values import Amount, Model, Name, Number

OUR_THRESHOLDS = "The thresholds are our assumptions or your settings, not the IESO's."


class NarrowArea(Model):
    name: Name
    buses: tuple[Name, ...] = Field(min_length=1)


class BroadThresholds(Model):
    congestion: Amount = Field(25, description="$/MWh of congestion above which a resource is tested (M1).")
    energy_percent: Amount = Field(300, description="% above its reference level at which energy fails (M2).")
    energy_dollars: Amount = Field(100, description="$/MWh above it; the lesser of the two counts (M2).")
    start_up_percent: Amount = Field(100, description="% above its reference level (M2).")
    speed_no_load_percent: Amount = Field(100, description="% above its reference level (M2).")
    impact_percent: Amount = Field(100, description="% above the LMP, or LMP plus guarantee, at reference levels (M3).")
    impact_dollars: Amount = Field(50, description="$/MWh above it; the lesser of the two counts (M3).")


class NarrowThresholds(BroadThresholds):
    congestion: Amount = Field(0, description="$/MWh of congestion above which a resource is tested (M1).")
    energy_percent: Amount = Field(50, description="% above its reference level at which energy fails (M2).")
    energy_dollars: Amount = Field(25, description="$/MWh above it; the lesser of the two counts (M2).")
    start_up_percent: Amount = Field(25, description="% above its reference level (M2).")
    speed_no_load_percent: Amount = Field(25, description="% above its reference level (M2).")
    impact_percent: Amount = Field(50, description="% above the LMP, or LMP plus guarantee, at reference levels (M3).")
    impact_dollars: Amount = Field(25, description="$/MWh above it; the lesser of the two counts (M3).")


class Mitigation(Model):
    """A resource's reference levels are its `costs`. The default thresholds are ours, not the IESO's."""

    enabled: bool = Field(False, description="Whether the DAM and PD test offers for market power (M4).")
    narrow_areas: tuple[NarrowArea, ...] = Field((), description="Where the narrow thresholds apply (M1).")
    narrow: NarrowThresholds = Field(default_factory=NarrowThresholds)
    broad: BroadThresholds = Field(default_factory=BroadThresholds)
    exempt_price: Number = Field(25, description="$/MWh at or below which energy always passes (M2).")
