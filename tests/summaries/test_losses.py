"""The summary's line on units that run on under EvalSD at a loss."""

import timeline
from tests.markets import gas, generator, market
from timeline.cli.shared.run_summary import loss_lines

SETTINGS = {"settings.pre_dispatch.hours": "none", "settings.real_time.look_ahead": 1}


def test_only_the_hours_run_on_at_a_loss_are_counted():
    # Both are released at 20:00 and earn 200 x (30 - 20) an hour. From 23:00 the price is $5, and both ramp down.
    units = [
        gas(name=name, offer=[[20, 200]], speed_no_load=cost, initial={"mw": 200}, real_time_ramp=[[200, 4, 4]])
        for name, cost in (("dear", 5000), ("cheap", 1500))
    ]
    base = generator("base", 30, 1000, offer={"00:00": [[30, 1000]], "23:00": [[5, 1000]]})
    demand = [{"actual": {"00:00": 1300, "20:00": 900}, "day_ahead": {"00:00": 1300, "20:00": 0}}]
    summary = timeline.simulate(market(demand, [base, *units], SETTINGS)).summary
    assert summary["losses_under_evalsd"] == {"dear": {"hours": 3, "loss": 9000}}
    assert loss_lines(summary)[0] == "dear ran on under EvalSD for 3.0 h, and lost $9,000"
