"""The paper's station under an aggregate, from its tables to its explanations and its report."""

from pytest import approx

import timeline
from tests.audit.good_results import at, good
from tests.markets import column


def test_only_the_revocation_puts_a_turbine_outside_its_deadband():
    assert [
        (each["name"], each["intervals"], each["first"][11:16]) for each in good("station").summary["compliance"]
    ] == [
        ("CT1", 12, "11:00"),
        ("CT2", 12, "11:00"),
    ]
    assert "station, whose meters read 405 MW for a dispatch of 405 MW" in timeline.explain(
        good("station"), "CT1", "10:30"
    )
    assert "outside the deadband of 15 MW" in timeline.explain(good("station"), "CT1", "11:30")


def test_a_start_is_advised_on_the_ct_alone_until_the_st_synchronises():
    # 4 MW/min from 07:30, and 2:1 from 15 minutes later.
    advised = {
        name: column(good("station").advisories, "energy_mw", run="RT-20250624-0720", resource=name)[:7]
        for name in ("PSU1", "CT1", "ST")
    }
    assert advised["PSU1"] == [0, 20, 40, 60, 80, 100, 120]
    assert advised["CT1"] == approx([0, 20, 40, 60, 160 / 3, 200 / 3, 80], abs=1e-3)
    assert advised["ST"] == approx([0, 0, 0, 0, 160 / 3, 200 / 3, 80], abs=1e-3)  # for both pseudo-units
    assert "RT-20250624-0720 advised 0 MW from 07:25, 20 MW from 07:30" in timeline.explain(
        good("station"), "CT1", "07:20"
    )


def test_a_turbine_told_up_is_made_whole_with_its_steam():
    # PSU2 asks $45, for 30 MW above its DAM schedule and then 55. The price is PSU1's $30, but in the first
    # interval, where PSU1 falls as fast as it can and one MW less would save the base unit's $10.
    paid = good("station").settlement.query("item == 'rt_make_whole' and hour_ending == 14")
    assert paid["amount"].sum() == approx((35 * 30 + 15 * 11 * 55) / 12, abs=0.01)
    assert column(good("station").dispatch, "energy_mw", resource="CT2", start=at("13:30")) == [150]
    assert "verbally dispatched CT2 to 150 MW at 13:00" in timeline.explain(good("station"), "PSU2", "13:30")


def test_the_charts_show_the_meter_and_what_rt_saw_coming():
    plot = good("station").plot
    assert [trace.name for trace in plot.meter("CT2").data] == [
        "Meter",
        "Dispatch",
        "Outside its deadband",
        "Verbal dispatch",
    ]
    assert [trace.name for trace in plot.meter("station").data] == ["Meter", "Dispatch", "Verbal dispatch"]
    first, _, dispatch = plot.advisories("CT2").data
    assert max(first.y[150:165]) == 115 and max(dispatch.y[150:165]) == 150  # it did not see the verbal dispatch
