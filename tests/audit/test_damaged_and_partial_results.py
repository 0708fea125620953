"""The audit gives breaches, never a crash, whatever has happened to the tables; and it takes partial results."""

import random

import numpy as np
import pandas as pd
import pytest

import timeline
from tests.audit.good_results import DAM, MARKETS, at, case, edit, good, with_table
from timeline.audit import audit
from timeline.errors import InputError
from timeline.results.columns import COLUMNS

HOLD_ROWS = [
    *(("thermal", table) for table in ("runs", "schedules", "dispatch", "prices", "commitments", "dam_passes")),
    *(("system", table) for table in ("flows", "violations", "initial_conditions")),
]


def test_a_breach_names_the_rule_resource_time_and_run():
    corrupt = edit("schedules", {"energy_mw": 320.0}, run=DAM, resource="base", start="12:00")
    breach = next(breach for breach in audit(corrupt(good("thermal"))) if breach.check == "capacity")
    assert (breach.rule, breach.resource, breach.time, breach.run) == ("R5", "base", at("12:00"), DAM)
    assert str(breach) == (
        "[R5] base at 2025-06-24 12:00 in DAM-20250624: 320 MW is outside the 0 to 300 MW that is offered and available"
    )


@pytest.mark.parametrize(("market", "table"), HOLD_ROWS)
def test_a_table_with_no_rows_or_no_columns_is_a_breach(market, table):
    result = good(market)
    assert audit(with_table(result, table, getattr(result, table).iloc[:0]))
    assert "missing_column" in {breach.check for breach in audit(with_table(result, table, pd.DataFrame()))}


def damaged(frame, seed):
    """Some cells of each column are replaced with what a careless edit or a bad export might leave."""
    draw = random.Random(seed)
    frame = frame.astype(object)
    junk = [None, np.nan, np.inf, "", "junk", -1e12, 0, 7, True, at("00:07"), pd.Timestamp("1999-01-01", tz="UTC")]
    for column in range(frame.shape[1]):
        for _ in range(4):
            frame.iat[draw.randrange(len(frame)), column] = draw.choice(junk)
    return frame


@pytest.mark.parametrize(("market", "table"), HOLD_ROWS)
def test_junk_in_any_column_is_a_breach(market, table):
    result = good(market)
    assert audit(with_table(result, table, damaged(getattr(result, table), seed=1)))


@pytest.mark.parametrize("market", MARKETS)
def test_the_order_of_rows_does_not_matter(market):
    result = good(market)
    for table in COLUMNS:
        result = with_table(result, table, getattr(result, table).sample(frac=1, random_state=1))
    assert audit(result) == []


def test_a_saved_result_is_clean(tmp_path):
    assert timeline.load_result(good("system").save(tmp_path / "run")).audit() == []


def test_a_simulation_stopped_early_is_clean_only_when_the_audit_is_told():
    simulation = timeline.Simulation(case("thermal"))
    for time in ("00:00", "01:10", "05:50"):  # before any RT run; before a publication; during a start-up
        simulation.run_until(time)
        assert audit(simulation.result(), until=time) == []
    assert {"run_missing", "missing_row"} <= {breach.check for breach in audit(simulation.result())}
    assert "missing_row" in {breach.check for breach in audit(simulation.result(), until="05:55")}


def test_a_ramp_up_for_tomorrow_is_expected_once_the_day_ahead_market_has_committed_it():
    gas = {"name": "gas", "type": "non_quick_start", "max_mw": 200, "offer": [[50, 200]], "mlp": 100, "mgbrt": 4}
    market = {
        "date": "2025-06-24",
        "days": 2,
        "demand": [{"actual": {"00:00": 250, "2025-06-25 01:00": 450}}],
        "resources": [MARKETS["thermal"]["resources"][0], gas | {"ramp_to_mlp": [30, 70]}],
        "events": [{"at": "00:00", "until": "14:00", "type": "skip_run", "engine": "RT"}],  # only to save time
        "settings": {"pre_dispatch": {"hours": [13, 19]}},
    }
    simulation = timeline.Simulation(timeline.load_case(market))
    simulation.run_until("13:30")
    result = simulation.result()
    assert audit(result, until="13:30") == []
    corrupt = edit("schedules", {"energy_mw": 0.0}, run="PD-20250624-1300", resource="gas", start="23:00")
    assert "ramp_profile" in {breach.check for breach in audit(corrupt(result), until="13:30")}


def test_a_bad_time_is_refused():
    with pytest.raises(InputError, match="until: 'noon' is not a time"):
        audit(good("thermal"), until="noon")


@pytest.mark.parametrize("market", MARKETS)
def test_a_day_ahead_market_alone_is_audited(market):
    alone = {"settings.real_time.enabled": False, "settings.pre_dispatch.hours": "none", "events": []}
    result = timeline.simulate(case(market, **alone, days=1))
    assert audit(result) == []
    assert audit(edit("schedules", {"energy_mw": 999.0}, start="12:00")(result))
