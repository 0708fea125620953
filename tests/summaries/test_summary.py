"""The headline figures, against days worked by hand."""

import dataclasses

import pandas as pd
import pytest

import timeline
from tests.results.day import CASE, simulated


def test_the_totals_of_the_shared_day():
    summary = simulated().summary
    # Hydro: 150 MW for 18 h and 200 for 6. Gas: 100 MW for 6 h, and one interval at its MLP of 50 MW while it starts,
    # which displaces hydro and is paid for by the start-up offer.
    hydro, gas = 150 * 18 + 200 * 6 - 50 / 12, 100 * 6 + 50 / 12
    assert summary["energy_by_fuel"] == pytest.approx({"hydro": hydro, "gas": gas}, abs=0.001)
    assert summary["totals"]["energy_mwh"] == pytest.approx(4500)
    assert summary["costs"]["energy"] == pytest.approx(10 * hydro + 40 * 600, abs=0.01)
    assert summary["costs"]["start_up"] == 1000
    assert summary["totals"]["production_cost"] == pytest.approx(sum(summary["costs"].values()), abs=0.02)
    assert summary["totals"]["load_payment"] == pytest.approx(150 * 18 * 10 + 300 * 6 * 40, abs=1)
    assert summary["prices"]["DAM"] == summary["prices"]["RT"] == {"mean": 17.5, "min": 10, "max": 40}
    assert summary["runs"] == {"DAM": {"optimal": 1}, "PD": {"optimal": 6}, "RT": {"optimal": 288}}
    assert [summary["totals"][name] for name in ("starts", "extensions", "decommitments")] == [1, 2, 1]


def test_an_hour_counts_once_at_the_last_price_it_was_given():
    result = simulated()
    rows = [
        ("DAM-20250623", "10:00", 900),  # the day before's look past midnight
        ("DAM-20250624", "10:00", 20),
        ("PD-20250624-0800", "10:00", 500),
        ("PD-20250624-0800", "09:00", 10),
        ("PD-20250624-0900", "10:00", 30),
    ]
    prices = pd.DataFrame(
        {"run": run, "engine": run.split("-")[0], "start": pd.Timestamp(f"2025-06-24 {time}-05:00"), "lmp": lmp}
        for run, time, lmp in rows
    ).assign(bus="ONTARIO", hour_ending=lambda rows: rows["start"].dt.hour + 1)
    prices = pd.concat([prices, result.prices.query("bus == 'main'")], ignore_index=True)
    earlier = result.runs.head(1).assign(run="DAM-20250623", first=lambda rows: rows["first"] - pd.Timedelta(days=1))
    runs = pd.concat([earlier, result.runs], ignore_index=True)
    assert dataclasses.replace(result, prices=prices, runs=runs).summary["prices"] == {
        "DAM": {"mean": 20, "min": 20, "max": 20},
        "PD": {"mean": 20, "min": 10, "max": 30},
    }


def test_a_pseudo_unit_counts_once_not_with_its_turbines():
    turbine = {"name": "CT", "max_mw": 100, "mlp": 40, "mgbrt": 4, "mgbdt": 2, "lead_time": 1}
    plant = {
        "name": "plant",
        "type": "combined_cycle",
        "steam_turbine": {"name": "ST", "max_mw": 50, "mlp": [10]},
        "pseudo_units": [{"name": "PSU", "offer": [[40, 150]], "speed_no_load": 120, "combustion_turbine": turbine}],
    }
    base, _, peaker = CASE["resources"]
    result = timeline.simulate(timeline.load_case({**CASE, "resources": [base, plant, peaker]}))
    assert set(result.commitments["resource"]) == {"PSU", "CT", "ST"}
    totals = result.summary["totals"]
    assert [totals[name] for name in ("starts", "extensions", "decommitments")] == [1, 2, 1]
    assert totals["energy_mwh"] == pytest.approx(4500, abs=0.01)
