"""The other charts, against values that can be read from the cases."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

from tests.audit.good_results import good
from tests.report.cases import MARKUP, at, trace
from timeline import InputError
from timeline.report.figure import plain
from timeline.report.plots import chart_names


def test_a_units_schedules_and_dispatch(three_units):
    chart = three_units.plot.output("gas")
    assert [at(chart, name, "09:30") for name in ("DAM", "Last PD", "RT", "MLP")] == [130, 140, 140, 100]
    assert [at(chart, name, "17:00") for name in ("DAM", "Last PD", "RT")] == [130, 0, 0]
    assert np.isnan(at(chart, "Last PD", "00:55"))  # no PD run covers HE1


def test_the_plan_by_run_and_hour(three_units):
    chart = three_units.plot.plan("gas")
    rows = dict(zip(chart.layout.yaxis.ticktext, chart.data[0].z, strict=True))
    assert list(rows) == ["DAM", *(f"PD {hour:02}:00" for hour in range(20)), "RT mean"]
    assert rows["DAM"][8:11].tolist() == [120, 130, 130]  # demand less the base unit's 400 MW
    assert np.isnan(rows["PD 08:00"][:9]).all()
    assert rows["PD 08:00"][9:11].tolist() == [140, 130]
    assert rows["RT mean"][12] == pytest.approx((75 + 50 + 25) / 12)
    assert chart.data[0].x0 == "2025-06-24 00:30:00"


def test_a_pseudo_unit_shows_its_turbines_and_both_their_mlps(awkward):
    chart = awkward.plot.output("PSU")
    names = "CT in RT (&lt;i&gt;CT&lt;/i&gt;)", "Its share of the ST in RT", "RT", "MLP"
    assert [at(chart, name, "12:00") for name in names] == [100, 50, 150, 40 + 20]


def test_prices_by_engine_and_bus(three_units, awkward):
    assert [at(three_units.plot.prices(), name, "18:00") for name in ("DAM", "RT")] == [45, 150]
    assert at(awkward.plot.prices("101"), "RT", "12:00") == 60
    assert at(awkward.plot.prices(MARKUP), "RT", "01:00") == 2
    assert awkward.plot.price_map("DAM").data[0].z[:, 0].tolist() == [60, 2]


def test_output_counts_a_plant_once_and_meets_demand(awkward, three_units):
    chart = awkward.plot.generation()
    assert [at(chart, name, "12:00") for name in ("hydro", "gas", plain(MARKUP), "Demand")] == [80, 150, 70, 300]
    chart = three_units.plot.generation()
    assert [at(chart, name, "13:00") for name in ("Demand", "DAM forecast")] == [370, 490]


def test_a_withdrawal_is_drawn_below_zero(three_units):
    rows = three_units.dispatch
    charging = (rows["resource"] == "peaker") & (rows["hour_ending"] == 1)
    result = dataclasses.replace(three_units, dispatch=rows.assign(energy_mw=rows["energy_mw"].mask(charging, -9)))
    chart = result.plot.generation()
    assert (at(chart, "oil", "00:00"), at(chart, "oil, withdrawn", "00:00")) == (0, -9)
    assert trace(chart, "oil").stackgroup != trace(chart, "oil, withdrawn").stackgroup


def test_reserve_against_its_requirements(awkward):
    chart = awkward.plot.reserve()
    names = "10S", "10N", "10S needed", "10T needed", "30T needed"
    assert [at(chart, name, "12:00") for name in names] == [30, 0, 10, 20, 30]
    assert at(awkward.plot.reserve_prices(), "10S", "12:00") == pytest.approx(3)


def test_a_reverse_flow_at_its_limit(awkward):
    assert [at(awkward.plot.flows(), name, "12:00") for name in ("RT", "Reverse limit")] == [-80, -80]
    loading = awkward.plot.loading().data[0]
    assert (loading.x, loading.text) == ((100,), ("24 h at limit",))


def test_water_arrives_after_its_lag(awkward):
    chart, arriving = awkward.plot.cascade(), "Arriving: 0.333 \u00d7 upstream, 2 h later"
    assert np.isnan(at(chart, arriving, "01:55"))
    assert [at(chart, name, "02:00") for name in (arriving, "Downstream: rapids")] == pytest.approx([20, 20])


def test_settlement_by_item(awkward):
    chart = awkward.plot.settlement()
    amounts = dict(zip(chart.layout.yaxis.ticktext, chart.data[0].x, strict=True))
    assert amounts["Load: energy"] == pytest.approx(-300 * 60 * 24)
    assert amounts["DAM reserve"] == pytest.approx(30 * 3 * 24)
    assert sum(amounts.values()) == pytest.approx(0, abs=1)
    assert trace(awkward.plot.side_payments(), "DAM guarantee").x == pytest.approx([100 * 24])  # speed-no-load


def test_a_replay_beside_what_was_observed(replayed):
    chart = replayed.plot.observed("DAM price")
    assert [at(chart, name, "18:00") for name in ("Observed", "Simulated", "The day before")] == [50, 45, 40]
    states = replayed.plot.online().data[0].text[0]
    assert [states[hour] for hour in (0, 8, 11, 20)] == [
        "Off in both",
        "Simulated on only",
        "On in both",
        "Observed on only",
    ]


def test_every_chart_has_units_and_est(awkward, replayed):
    others = {"observed": replayed, "online": replayed, "meter": good("station"), "advisories": good("station")}
    for name in chart_names():
        layout = getattr(others.get(name, awkward).plot, name)().layout
        assert "EST" in layout.xaxis.title.text if layout.xaxis.type == "date" else layout.xaxis.title.text, name
        assert layout.yaxis.title.text or layout.yaxis.ticktext, name


@pytest.mark.parametrize(
    ("chart", "arguments", "words"),
    [
        ("plan", ["gaz"], "no unit 'gaz' to chart; try 'gas'"),
        ("plan", ["gas", pd.Timestamp("2025-06-25")], "no day '2025-06-25' to chart; try '2025-06-24'"),
        ("commitments", [["base"]], "no non-quick-start unit 'base'"),
        ("prices", ["north"], "no bus 'north'"),
        ("generation", ["PD"], "no market 'PD' to chart; try 'RT', 'DAM'"),
        ("flows", [], "no flow to chart"),
        ("cascade", [], "no cascade to chart"),
        ("observed", [], "not a replay"),
    ],
)
def test_what_is_not_there_is_refused_by_name(three_units, chart, arguments, words):
    with pytest.raises(InputError, match=words):
        getattr(three_units.plot, chart)(*arguments)
