"""What an hourly run knows of the time after its horizon (T11)."""

from dataclasses import dataclass

import numpy as np

from engines.market.arrays import Array, Index, Mask


@dataclass(frozen=True)
class Handover:
    """The first hour of the published plan that goes on past the horizon."""

    level: Array
    """By row; NaN where there is nothing to ramp toward."""
    at_limit: Mask
    """R5: a limit holds the row to that level, so it may come down to it at any rate."""
    stops: Mask
    """The non-quick-start units that shut down then, if they are on and their MGBRT is complete."""
    net_import: float
    nisl: float


@dataclass(frozen=True)
class Restarts:
    """The non-quick-start units that are needed after the horizon, by the last stop that each makes in it.

    Column zero stands for a stop before the horizon, and the others for its hours.
    """

    units: Index
    """Places among the commitment's units."""
    allowed: Mask
    cost: Array
    """What being back in time costs, beyond what it would if the unit were on in the last hour."""
    state: Index
    """The thermal state of that start; -1 if it cannot be made."""
    ramp_up: Array
    """That start's MW inside the horizon: the unit or its CT, then its ST; by state, unit and hour (C5, U6)."""

    def ramp_up_after(self, on: Mask) -> Array:
        """The two parts' MW, for all of the commitment's units, when these are their committed hours."""
        energy = np.zeros((2, *on.shape))
        for place, unit in enumerate(self.units):
            hours_on = np.flatnonzero(on[unit])
            stop = hours_on[-1] + 2 if len(hours_on) else self.first_stop(place)
            if stop <= on.shape[1] and self.state[place, stop] >= 0:
                energy[:, unit] = self.ramp_up[:, self.state[place, stop], place]
        return energy

    def first_stop(self, place: int) -> int:
        """The column of a unit that is never on in the horizon."""
        return 0 if self.allowed[place, 0] else 1
