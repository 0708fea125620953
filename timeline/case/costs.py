"""S8: what a resource's output really costs its owner. Each cost that is left out is taken from the offer."""

from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, Field

from timeline.case.values import LARGEST_NUMBER, AmountSeries, Bid, Model, Offer, SeriesByState

M = TypeVar("M", bound=Model)


def _as_curve(value: Any) -> Any:
    """One price stands for a flat curve, in hourly steps too."""
    if isinstance(value, dict):
        return {time: _as_curve(step) for time, step in value.items()}
    return value if isinstance(value, list | tuple) else [[value, LARGEST_NUMBER]]


# Unlike an offer, these limit nothing: the last price holds past the curve's end, and [] states no cost for its hours.
CostCurve = Annotated[Offer, BeforeValidator(_as_curve)]
WorthCurve = Annotated[Bid, BeforeValidator(_as_curve)]


class ReserveCosts(Model):
    or_10s: CostCurve | None = Field(None, alias="10S", description="Curve, or one price. Default: the offer.")
    or_10n: CostCurve | None = Field(None, alias="10N", description="Curve, or one price. Default: the offer.")
    or_30r: CostCurve | None = Field(None, alias="30R", description="Curve, or one price. Default: the offer.")

    def each(self) -> tuple[Offer | None, ...]:
        return self.or_10s, self.or_10n, self.or_30r


class Costs(Model):
    energy: CostCurve | None = Field(None, description="Curve, or one price. Default: the offer.")
    reserve: ReserveCosts = Field(default_factory=ReserveCosts.model_construct, description="By class.")


class CommitmentCosts(Costs):
    start_up: SeriesByState | None = Field(None, description="$ a start, series, by state. Default: the offer.")
    speed_no_load: AmountSeries | None = Field(None, description="$ an hour, series. Default: the offer.")


class StorageCosts(Costs):
    charging: WorthCurve | None = Field(None, description="Curve, or one price. Its worth. Default: the bid.")


class LoadCosts(Model):
    energy: WorthCurve | None = Field(None, description="Curve, or one price. Its worth. Default: the bid.")
    reserve: ReserveCosts = Field(default_factory=ReserveCosts.model_construct, description="By class.")


def filled_from(own: M, shared: M) -> M:
    """`own`, with `shared` in place of each cost that it leaves out."""
    parts = {name: getattr(shared, name) for name, value in own if value is None}
    parts |= {name: filled_from(value, getattr(shared, name)) for name, value in own if isinstance(value, ReserveCosts)}
    return own.model_copy(update=parts)
