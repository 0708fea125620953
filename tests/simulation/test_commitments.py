"""What is issued, and when (C1-C11)."""

import pytest

import timeline
from tests.simulation.day import GAS, ONLINE, committed_hours, flags, issued, market, output, scripted, starts
from timeline.testing import ScriptedEngines

COMMIT = "-1d 12:30 COMMIT day_ahead 07:00-11:00"
NOTICE = "04:20 START day_ahead 07:00-11:00"
BY_STATE = {"mgbdt": {"hot": 2, "warm": 8, "cold": 24}, "lead_time": {"hot": 1, "warm": 3, "cold": 5}}


def test_a_day_ahead_commitment_from_start_to_shutdown():
    simulation = scripted().run_until("14:00")
    assert issued(simulation) == [
        COMMIT,
        NOTICE,
        "10:20 EXTEND extension 11:00-12:00",
        "11:20 EXTEND extension 12:00-13:00",
        "12:20 DECOM economic 13:00",
    ]
    assert f"{simulation.ledger['confirmed'].iloc[-1]:%H:%M}" == "12:30"
    assert flags(simulation) == ["00:00 AtZero", "06:40 SU", "07:00 AtMLP", "13:00 EvalSD", "13:05 SD", "13:20 AtZero"]
    up = {"00:00": 0, "06:40": 25, "06:45": 50, "06:50": 75, "06:55": 100}
    assert output(simulation) == up | {"13:00": 75, "13:05": 50, "13:10": 25, "13:15": 0}


def test_c1_a_fractional_mgbrt_rounds_up():
    simulation = scripted(dam="03:00-04:00", gas={"mgbrt": 1.25}).run_until("05:00")
    assert [issued(simulation)[at] for at in (0, -1)] == [
        "-1d 12:30 COMMIT day_ahead 03:00-05:00",
        "04:20 DECOM economic 05:00",
    ]


def test_c1_a_unit_on_at_midnight_completes_its_mgbrt():
    simulation = scripted(dam=None, gas={"initial": {"mw": 100, "hours": 1.5}}).run_until("03:05")
    assert flags(simulation) == ["00:00 AtMLP", "03:00 EvalSD"]


def test_c1_the_down_time_is_at_least_the_ramp_down_and_up():
    # 100 minutes each way: 3 h 20 from leaving MLP at 01:00.
    slow = {"mgbdt": 0, "lead_time": 0, "ramp": [[200, 1, 1]], "initial": ONLINE}
    simulation = scripted(dam=["00:00-01:00", "02:00-12:00"], gas=slow).run_until("05:05")
    assert flags(simulation) == ["00:00 AtMLP", "01:00 EvalSD", "01:05 SD", "02:40 AtZero", "03:20 SU", "05:00 AtMLP"]


def test_c1_a_ramp_that_slows_during_the_day_sets_the_down_time():
    # From 01:00 it takes 20 minutes down and 200 up: 3 h 40 from leaving MLP at 05:00.
    curves = {"00:00": [[200, 5, 5]], "01:00": [[200, 0.5, 5]]}
    slowing = {"mgbdt": 0, "lead_time": 0, "real_time_ramp": curves, "initial": ONLINE}
    simulation = scripted(dam=["00:00-05:00", "08:00-14:00"], gas=slowing).run_until("09:05")
    assert flags(simulation) == ["00:00 AtMLP", "05:00 EvalSD", "05:05 SD", "05:20 AtZero", "05:40 SU", "09:00 AtMLP"]


@pytest.mark.parametrize(
    ("hours_down", "state", "due"), [(0.5, "hot", "05:20"), (1, "warm", "03:20"), (17, "cold", "01:20")]
)
def test_c3_the_down_time_sets_the_state_and_so_the_notice(hours_down, state, due):
    gas = BY_STATE | {"initial": {"hours": hours_down}}
    simulation = scripted(dam=None, pd={"00:00": "07:00-11:00"}, gas=gas).run_until("07:05")
    assert issued(simulation) == [f"{due} START stand_alone 07:00-11:00"]
    assert starts(simulation) == [f"07:00 {state}"]


@pytest.mark.parametrize(
    ("gas", "span"),
    [
        ({"lead_time": 0.5}, "04:00-08:00"),
        ({"lead_time": 0.75}, "05:00-09:00"),
        ({"lead_time": 2}, "06:00-10:00"),
        ({"lead_time": 0, "ramp": [[200, 1, 5]]}, "05:00-09:00"),  # 100 minutes to MLP: just in time
        ({"lead_time": 0, "ramp": [[200, 0.9, 5]]}, "06:00-10:00"),
        ({"lead_time": 0, "ramp_to_mlp": [30, 70]}, "06:00-10:00"),
    ],
)
def test_c4_notice_counts_from_publication(gas, span):
    simulation = scripted(dam=None, pd={"03:00": "04:00-12:00"}, gas=gas).run_until("03:25")
    assert issued(simulation) == [f"03:20 START stand_alone {span}"]


@pytest.mark.parametrize(
    ("gas", "span"),
    [({}, "01:00-05:00"), ({"ramp_to_mlp": [30, 70]}, "02:00-06:00"), ({"lead_time": 14}, "03:00-07:00")],
)
def test_c4_no_ramp_begins_before_the_simulation_and_the_dam_gives_notice_too(gas, span):
    simulation = scripted(dam="00:00-08:00", gas=gas).run_until("00:00")
    assert issued(simulation) == [f"-1d 12:30 COMMIT day_ahead {span}", f"-1d 12:30 START day_ahead {span}"]


def test_c5_hourly_runs_show_the_profile_and_rt_the_ramp():
    simulation = scripted(gas={"ramp_to_mlp": [30, 70]}).run_until("07:00")
    planned = simulation.plan.query("resource == 'gas' and 5 <= hour_ending <= 8")
    assert planned["energy_mw"].tolist() == [0, 30, 70, 100]
    assert planned["committed"].tolist() == [False, False, False, True]
    assert flags(simulation) == ["00:00 AtZero", "06:40 SU"]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("mgbrt", [COMMIT, NOTICE, "10:20 DECOM economic 11:00"]),
        (
            "schedule",
            [
                "-1d 12:30 COMMIT day_ahead 07:00-13:00",
                "04:20 START day_ahead 07:00-13:00",
                "12:20 DECOM economic 13:00",
            ],
        ),
        ("none", []),
    ],
)
def test_c6_how_much_of_the_dam_survives_a_pd_that_wants_none_of_it(rule, expected):
    simulation = scripted(pd={"00:00": None}, settings={"carry_through": rule}).run_until("12:25")
    assert issued(simulation) == expected
    assert committed_hours(simulation, "DAM-20250624") == [7, 8, 9, 10, 11, 12]


def test_c6_a_unit_may_have_its_own_rule():
    others = [GAS | {"name": rule, "carry_through": rule} for rule in ("schedule", "none")]
    case = market(others=others)
    engines = ScriptedEngines(case, day_ahead=dict.fromkeys(["gas", "schedule", "none"], "07:00-13:00"))
    simulation = timeline.Simulation(case, engines).run_until("00:00")
    assert issued(simulation) == [COMMIT]
    assert issued(simulation, "schedule") == ["-1d 12:30 COMMIT day_ahead 07:00-13:00"]
    assert issued(simulation, "none") == []


def test_c7_the_last_run_settles_the_evening():
    simulation = scripted(dam="15:00-23:00").run_until("23:05")
    assert issued(simulation)[2:] == [
        "18:20 EXTEND extension 19:00-20:00",
        "19:20 EXTEND extension 20:00-21:00",
        "19:20 EXTEND extension 21:00-22:00",
        "19:20 EXTEND extension 22:00-23:00",
        "19:20 DECOM economic 23:00",
    ]
    assert flags(simulation)[-2:] == ["15:00 AtMLP", "23:00 EvalSD"]


@pytest.mark.parametrize(
    ("dam", "first"), [(None, "DECOM economic 00:00"), ("00:00-03:00", "EXTEND extension 00:00-01:00")]
)
def test_c7_the_dam_settles_he1(dam, first):
    assert issued(scripted(dam=dam, gas={"initial": ONLINE}).run_until("00:00")) == [f"-1d 12:30 {first}"]


@pytest.mark.parametrize(
    ("hours", "times"), [("none", ["-1d 12:30"] * 4), ([0, 6, 12], ["00:20", "06:20", "06:20", "12:20"])]
)
def test_c7_with_fewer_runs_decisions_bind_earlier(hours, times):
    simulation = scripted(settings={"pre_dispatch": {"hours": hours}}).run_until("12:25")
    assert [line.split(" ")[-3] for line in issued(simulation)] == ["COMMIT", "START", "EXTEND", "EXTEND", "DECOM"]
    assert [line.rsplit(" ", 3)[0] for line in issued(simulation)[1:]] == times


def test_c7_a_start_that_pd_drops_before_it_falls_due_is_never_issued():
    assert issued(scripted(dam=None, pd={"00:00": "07:00-11:00", "04:00": None}).run_until("07:05")) == []


def test_c7_a_start_that_was_issued_stands():
    simulation = scripted(dam=None, pd={"00:00": "07:00-11:00", "05:00": None}).run_until("10:25")
    assert issued(simulation) == ["04:20 START stand_alone 07:00-11:00", "10:20 DECOM economic 11:00"]


@pytest.mark.parametrize(
    ("begins", "expected"),
    [
        ("05:00", ["03:20 START advancement 05:00-07:00"]),
        ("03:00", ["01:20 START advancement 03:00-07:00"]),
        ("02:00", ["00:20 START stand_alone 02:00-06:00", "05:20 EXTEND extension 06:00-07:00"]),
    ],
)
def test_c8_a_start_within_mgbrt_of_a_dam_commitment_advances_it(begins, expected):
    simulation = scripted(pd={"00:00": f"{begins}-11:00"}, gas={"lead_time": 1}).run_until("07:30")
    assert issued(simulation) == [COMMIT, *expected]
    assert starts(simulation) == [f"{begins} cold"]


def test_c9_a_unit_is_kept_on_where_a_shutdown_would_break_mgbdt():
    script = {"dam": ["00:00-02:00", "04:00-08:00"], "pd": {"01:00": "00:00-03:00"}, "gas": {"initial": ONLINE}}
    simulation = scripted(**script).run_until("05:00")
    assert issued(simulation)[-2:] == ["01:20 EXTEND extension 02:00-03:00", "02:20 EXTEND extension 03:00-04:00"]
    assert (flags(simulation), starts(simulation)) == (["00:00 AtMLP"], [])


def test_c10_after_a_rejection_the_next_run_decides_afresh():
    reject = [{"type": "reject_decommitment", "resource": "gas", "at": "12:00"}]
    again = scripted(events=reject).run_until("14:05")
    assert issued(again)[-2:] == ["12:20 DECOM economic 13:00", "13:20 DECOM economic 14:00"]
    assert again.ledger["confirmed"].tail(2).notna().tolist() == [False, True]
    assert flags(again)[2:] == ["07:00 AtMLP", "14:00 EvalSD"]
    kept = scripted(events=reject, pd={"13:00": "07:00-18:00"}).run_until("14:05")
    assert issued(kept)[-1] == "13:20 EXTEND extension 14:00-15:00"
    assert flags(kept)[2:] == ["07:00 AtMLP"]


def test_c11_a_trip_cancels_a_start_that_was_issued():
    simulation = scripted(events=[{"type": "trip", "resource": "gas", "at": "05:35"}]).run_until("08:00")
    assert issued(simulation) == [COMMIT, NOTICE, "05:35 CANCEL day_ahead 07:00-11:00"]
    assert "tripped" in simulation.ledger["reason"].iloc[-1]
    assert flags(simulation) == ["00:00 AtZero"]


@pytest.mark.parametrize(("at", "back"), [("08:00", 11), ("08:05", 12)])
def test_c11_down_time_counts_from_the_trip(at, back):
    trip = {"type": "trip", "resource": "gas", "at": at, "until": "08:30"}
    simulation = scripted(dam="07:00-16:00", gas={"mgbdt": 3, "lead_time": 0.5}, events=[trip]).run_until("12:05")
    assert issued(simulation)[2:] == [
        f"{at} CANCEL day_ahead 07:00-11:00",
        f"{back - 1}:20 START stand_alone {back}:00-{back + 4}:00",
    ]
    assert flags(simulation)[3:] == [f"{at} AtZero", f"{back - 1}:40 SU", f"{back}:00 AtMLP"]


def test_c11_an_extension_is_cancelled_if_the_unit_left_mlp_after_the_snapshot():
    simulation = scripted(keep="13:00-14:10", pd={"14:00": "07:00-17:00"}).run_until("15:05")
    assert issued(simulation)[-1] == "14:20 CANCEL extension 15:00-16:00"
    assert flags(simulation)[3:] == ["13:00 EvalSD", "14:15 SD", "14:30 AtZero"]
