"""Events: changes to the data or the timeline, each known from some time."""

from typing import Annotated, Any, Literal

from pydantic import Field

from timeline.case.clock import NEVER
from timeline.case.values import LONGEST_HOURS, Amount, Count, Model, Name, Number, Time


class Timed(Model):
    at: Time = Field(description="When it begins.")
    until: Time | None = Field(None, description="When it ends. Default: never; an incident then happens once.")
    known_at: Time | None = Field(None, description="When runs learn of it, and of its end. Default: at.")

    @property
    def known(self) -> int:
        return self.at if self.known_at is None else self.known_at

    @property
    def begins(self) -> int:
        """Nothing changes before it is known, so the past is never rewritten."""
        return max(self.at, self.known)

    @property
    def ends(self) -> int:
        return NEVER if self.until is None else self.until


class OnResource(Timed):
    resource: Name = Field(description="A resource, a pseudo-unit, a CT or an ST.")


class Trip(OnResource):
    type: Literal["trip"]


class Derate(OnResource):
    type: Literal["derate"]
    max_mw: Amount = Field(description="MW.")


class Minimum(OnResource):
    type: Literal["minimum"]
    min_mw: Amount = Field(description="MW. It also commits a non-quick-start unit.")


class LineOutage(Timed):
    type: Literal["line_outage"]
    line: Name


class Set(Timed):
    type: Literal["set"]
    path: Name = Field(description="What changes.")
    value: Any = Field(description="Its new value.")
    approved: bool = Field(False, description="Whether an offer may change inside the offer window (T10).")


class Forced(OnResource):
    """An operator's hand on a non-quick-start unit."""

    type: Literal["force_commitment", "force_decommitment"]


class SkipRun(Timed):
    type: Literal["skip_run"]
    engine: Literal["DAM", "PD", "RT"]


class DelayRun(Timed):
    type: Literal["delay_run"]
    engine: Literal["DAM", "PD"] = Field(description="An RT run that is late is skipped: use skip_run.")
    minutes: Count = Field(le=LONGEST_HOURS * 60, description="Minutes by which it publishes late.")


class RejectDecommitment(OnResource):
    type: Literal["reject_decommitment"]


class LateStart(OnResource):
    type: Literal["late_start"]
    minutes: Count = Field(le=LONGEST_HOURS * 60, description="Minutes by which the unit reaches MLP late.")


class FailStart(OnResource):
    type: Literal["fail_start"]


class MissDispatch(Timed):
    type: Literal["miss_dispatch"]
    resource: Name = Field(description="A resource that RT dispatches, a CT or an ST.")
    mw: Number = Field(description="Added to its energy_mw on the meter, so a negative one is less output (K1).")


class VerbalDispatch(Timed):
    type: Literal["verbal_dispatch"]
    resource: Name = Field(description="A generator, a dispatchable load, a CT, an ST, a plant or an aggregate.")
    mw: Amount = Field(description="What it is to give, or a load to take (K4).")

    @property
    def known(self) -> int:
        """The instruction is given as it begins: no run plans for it."""
        return max(self.at, super().known)


class RevokeAggregation(Timed):
    type: Literal["revoke_aggregation"]
    aggregate: Name = Field(description="A compliance aggregate, whose units are then judged one by one (K3).")


Event = Annotated[
    Trip
    | Derate
    | Minimum
    | LineOutage
    | Set
    | Forced
    | SkipRun
    | DelayRun
    | RejectDecommitment
    | LateStart
    | FailStart
    | MissDispatch
    | VerbalDispatch
    | RevokeAggregation,
    Field(discriminator="type"),
]
