import dataclasses

import pandas as pd
import pytest

import timeline
from tests.report.cases import AWKWARD, MARKUP, SCRIPT
from timeline.studies.table import StudyResult, _means
from timeline.summaries.outcomes import OUTCOMES
from timeline.summaries.scorecard import score


@pytest.fixture(scope="session")
def three_units():
    return timeline.simulate(timeline.load_case("three-units"))


@pytest.fixture(scope="session")
def awkward():
    return timeline.simulate(timeline.load_case(AWKWARD))


@pytest.fixture(scope="session")
def day_ahead_only():
    alone = {"settings.real_time.enabled": False, "settings.pre_dispatch.hours": "none"}
    return timeline.simulate(timeline.load_case("three-units", set=alone))


@pytest.fixture(scope="session")
def replayed(three_units):
    """The three-unit day with invented observations: a flat price, and the gas unit on from 10:00."""
    hours = pd.date_range(three_units.case.clock.origin, periods=24, freq="h")
    rows = [(hour, "price", "DAM", 50.0, 40.0, SCRIPT) for hour in hours]
    rows += [(hour, "online", "gas", float(hour.hour >= 10), 0.0, "") for hour in hours]
    observed = pd.DataFrame(rows, columns=["start", "quantity", "name", "observed", "yesterday", "note"])
    notes = pd.DataFrame([{"date": "", "level": "warning", "subject": SCRIPT, "note": "an unknown unit"}])
    result = dataclasses.replace(three_units, extras={"observed": observed, "data_notes": notes})
    result.extras.update(score(result))
    return result


@pytest.fixture(scope="session")
def study():
    """Two variants by two grid points by two seeds. The second variant costs $100 or $300 more; one member failed."""
    rows = [
        {"member": f"{variant} {error} {seed}", "variant": variant, MARKUP: error, "date": "2025-06-24", "seed": seed}
        | dict.fromkeys(OUTCOMES, 1.0)
        | {"production_cost": 1000.0 * seed + (variant == SCRIPT) * (200 * seed - 100)}
        | {"status": "done", "breaches": 0.0, "folder": "", "error": ""}
        for variant in ("first", SCRIPT)
        for error in (0.0, 0.5)
        for seed in (1, 2)
    ]
    rows[-1] |= dict.fromkeys([*OUTCOMES, "breaches"], float("nan")) | {"status": "failed", "error": MARKUP}
    table = pd.DataFrame(rows)
    return StudyResult(SCRIPT, MARKUP, ("variant", MARKUP, "seed"), table, _means(table, [MARKUP]))
