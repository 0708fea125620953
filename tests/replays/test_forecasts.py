"""What the DAM sees, and whether it runs at all."""

import datetime as dt

import numpy as np
import pytest

import timeline
from tests.ieso.reports import AFTER, BEFORE, DAY, DAYS, build, notes_of, tables, write
from timeline.case.clock import DAY as MINUTES_A_DAY
from timeline.case.forecast_error import forecast_factors
from timeline.case.reading.loading import load_case
from timeline.case.settings import ForecastError
from timeline.replays.replaying import ReplayOptions, replay_case


def lacking(folder, *gaps, days=DAYS):
    reports = tables(days=days)
    return write(folder, reports | {"prices": [row for row in reports["prices"] if (row[0], row[2]) not in gaps]})


def skipped(built):
    return [(event["at"], event["engine"]) for event in built.case["events"] if event["type"] == "skip_run"]


@pytest.mark.parametrize(
    ("gaps", "failed"),
    [
        ([(DAY, "DAM")], True),
        ([(DAY, "DAM"), (BEFORE, "DAM"), (BEFORE, "RT")], True),
        ([(DAY, "DAM"), (AFTER, "DAM"), (AFTER, "RT")], True),
        ([(DAY, "DAM"), (DAY, "RT")], False),
        ([(DAY, "DAM"), (BEFORE, "DAM")], False),
        ([(DAY, "DAM"), (AFTER, "DAM")], False),
        ([(DAY, "DAM"), *((date, market) for date in (BEFORE, AFTER) for market in ("DAM", "RT"))], False),
    ],
    ids=["a gap", "first day", "last day", "no prices", "DAM begins later", "DAM ends earlier", "nothing beside"],
)
def test_a_dam_has_failed_only_where_the_reports_show_a_gap(gaps, failed, tmp_path):
    built = build(lacking(tmp_path, *gaps))
    assert skipped(built) == [(f"{BEFORE} 00:00", "DAM")] * failed
    assert ("its DAM is taken to have failed" in notes_of(built)) == failed


def test_the_date_alone_fails_no_dam(tmp_path):
    date = dt.date(2025, 5, 22)
    assert skipped(build(lacking(tmp_path, days=[date]), date)) == []


def test_a_range_skips_only_the_dam_that_failed(tmp_path):
    (event,) = build(lacking(tmp_path, (DAY, "DAM")), BEFORE, AFTER).case["events"]
    assert (event["type"], event["at"], event["until"]) == ("skip_run", "00:00", f"{DAY} 00:00")


def test_pd_schedules_a_day_whose_dam_failed(tmp_path):
    case = load_case(build(lacking(tmp_path, (DAY, "DAM"))).case)
    runs = timeline.Simulation(case).run_until("00:25").result().runs
    assert runs.groupby("engine")["status"].first().to_dict() == {"DAM": "skipped", "PD": "optimal", "RT": "optimal"}


def test_the_case_and_the_notes_say_which_forecast_was_used(tmp_path):
    perfect = build(write(tmp_path, tables()))
    assert "forecast_error" not in perfect.case["settings"]
    assert "for demand, the actual (a perfect forecast)" in perfect.case["about"]
    assert "--forecast-errors SEED" in notes_of(perfect)
    case, extras, _ = replay_case([DAY], ReplayOptions(tmp_path, forecast_errors=7))
    assert case.settings.forecast_error.seed == 7
    for text in case.about, " ".join(extras["data_notes"]["note"]):
        assert "for demand, seeded errors of 3.2% (seed 7)" in text


def test_seeded_errors_have_the_real_size(tmp_path):
    """428 MW of about 16,000 of demand, and 267 of about 1,400 of wind, as a DAM that starts at 09:00 sees them."""
    sizes = build(write(tmp_path, tables()), seed=0).case["settings"]["forecast_error"]
    errors = [ForecastError(**sizes | {"seed": seed}) for seed in range(300)]
    for quantity, real in ("demand", 428 / 16_000), ("wind", 267 / 1400):
        factors = [forecast_factors(error, quantity, 9 * 60 - MINUTES_A_DAY, range(24)) for error in errors]
        assert np.abs(np.array(factors) - 1).mean() == pytest.approx(real, rel=0.1)
