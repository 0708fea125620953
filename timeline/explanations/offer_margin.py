"""An offer or a bid at a level of output, against the price."""

import math
from dataclasses import dataclass

from timeline.case.settings import Rules
from timeline.results import wording
from timeline.settlement.offers import Offered

NEAR = 2e-3  # MW: the tables are rounded
CENT = 0.011  # $/MWh


@dataclass(frozen=True)
class Margin:
    """A bid and its price are held negated, so that in both cases more is wanted when the price is higher."""

    sign: float
    level: float
    last: float | None
    next: float | None
    """The offer for the MW just below the level and just above it; None past the curve's ends."""
    price_last: float
    price_next: float
    """What those MW earn. They differ only for a pseudo-unit on two buses."""
    adder: float
    rules: Rules

    @classmethod
    def of(cls, offered: Offered, period: int, level: float, prices: tuple[float, float], adder: float = 0) -> "Margin":
        curve, sign, rules = offered.energy[period], offered.unit.sign, offered.views[-1][0].known.case.settings.rules
        steps = list(zip(sign * curve.price, curve.bottom, curve.top, strict=True))
        last, following = (
            next((float(price) for price, start, end in steps if start < at <= end), None)
            for at in (level - NEAR, level + NEAR)
        )
        return cls(sign, level, last, following, sign * prices[0], sign * prices[1], adder, rules)

    @property
    def wants_more(self) -> bool:
        return self.next is not None and self.price_next > self.next + self.adder + CENT

    @property
    def wants_less(self) -> bool:
        return self.last is not None and self.price_last < self.last + self.adder - CENT

    @property
    def refuses_more(self) -> bool:
        return self.next is not None and self.price_next < self.next + self.adder - CENT

    @property
    def marginal(self) -> bool:
        sides = (self.last, self.price_last), (self.next, self.price_next)
        return any(offer is not None and abs(price - offer - self.adder) <= CENT for offer, price in sides)

    @property
    def clipped(self) -> bool:
        """V5: the true price may lie beyond the published one."""
        limits = self.rules.price_floor, self.rules.price_cap
        return any(math.isclose(self.sign * self.price_last, limit, abs_tol=CENT) for limit in limits)

    @property
    def noun(self) -> str:
        return "offer" if self.sign > 0 else "bid"

    def sentence(self, price_name: str) -> str:
        last, following = (None if each is None else wording.price(self.sign * each) for each in (self.last, self.next))
        if last is None and following is None:
            curve = f"It had no {self.noun} at that output"
        elif last in (None, following):
            curve = f"Its {self.noun} {'at that output' if last else 'for the first MW'} was {following}"
        else:
            curve = f"Its {self.noun} was {last} for the last MW" + f" and {following} for the next" * bool(following)
        if abs(self.adder) > CENT / 2:
            direction = "plus" if self.sign * self.adder > 0 else "less"
            curve += f", {direction} a shadow price of {wording.price(abs(self.adder))}"
        price = wording.price(self.sign * (self.price_next if self.last is None else self.price_last))
        return f"{curve}; {price_name} was {price}."
