"""From a built replay to a matched one."""

import datetime as dt
from collections.abc import Mapping

import pandas as pd

from timeline.case.reading.loading import load_case
from timeline.ieso.actuals import Actuals
from timeline.ieso.notes import Notes
from timeline.replays.entries.span import Entry
from timeline.replays.matching.changes import changes_table
from timeline.replays.matching.fitting import fitted
from timeline.replays.matching.scoring import fit_observed
from timeline.replays.matching.targets import targets_of

ABOUT = (
    "Offers, limits and demand forecasts were fitted to the observed prices and output by `timeline replay --match`, "
    "so its score is a fit, not a prediction. `costs` are as estimated. Before the fit: "
)


def matched(
    estimated: Entry, observed: pd.DataFrame, actuals: Mapping[dt.date, Actuals], notes: Notes
) -> tuple[Entry, dict[str, pd.DataFrame]]:
    """The fitted case, and the tables that go with it. `actuals` has its days, and the one before."""
    case = load_case(estimated)
    dates = [case.date + dt.timedelta(days=day) for day in range(case.days)]
    document = fitted(estimated, targets_of({date: actuals[date] for date in dates}, notes))
    notes.withdraw("forecasts")
    notes.add("info", "forecasts", "demand forecasts are fitted, so they are neither the IESO's nor perfect")
    extras = {
        "observed": fit_observed(observed, actuals, case),
        "data_notes": notes.table(),
        "match_changes": changes_table(estimated, document),
    }
    return document | {"name": f"matched {case.name}", "about": ABOUT + case.about}, extras
