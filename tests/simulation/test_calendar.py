"""When runs start and publish, what they cover, and what stands meanwhile (T1-T10)."""

import pytest

from tests.simulation.day import committed_hours, flags, issued, output, planned_by, runs, scripted


@pytest.mark.parametrize(
    ("date", "starts", "publishes"),
    [
        ("2025-01-15", "10:00", "13:30"),
        ("2025-06-24", "09:00", "12:30"),
        ("2025-03-09", "10:00", "13:30"),  # the clocks go forward on the 9th, after this day's DAM
        ("2025-03-10", "09:00", "12:30"),
        ("2025-11-02", "09:00", "12:30"),  # and back on the 2nd
        ("2025-11-03", "10:00", "13:30"),
    ],
)
def test_t2_the_dam_keeps_prevailing_time(date, starts, publishes):
    simulation = scripted(date=date).run_until("00:00")
    assert runs(simulation, "DAM") == [(f"-1d {starts}", f"-1d {publishes}", "00:00", 24)]


@pytest.mark.parametrize(("date", "second"), [("2025-03-09", ("09:00", "12:30")), ("2025-11-02", ("10:00", "13:30"))])
def test_t1_a_day_on_which_the_clocks_change_has_288_intervals(date, second):
    simulation = scripted(date=date, days=2, settings={"pre_dispatch": {"hours": "none"}}).run_until("24:00")
    assert len(runs(simulation, "RT")) == 288
    assert runs(simulation, "DAM")[1] == (*second, "+1d 00:00", 24)


def test_t3_twenty_pd_runs_each_from_the_next_hour_to_midnight():
    simulation = scripted().run_until("24:00")
    assert runs(simulation, "PD") == [(f"{h:02}:00", f"{h:02}:20", f"{h + 1:02}:00", 23 - h) for h in range(20)]


def test_t4_evening_runs_cover_the_next_day_but_t6_none_passes_the_data():
    simulation = scripted(days=2, settings={"pre_dispatch": {"hours": "all"}})
    simulation.run()
    periods = [run[-1] for run in runs(simulation, "PD")]
    assert periods[18:25] == [5, 4, 27, 26, 25, 24, 23]
    assert periods[43:] == [4, 3, 2, 1]  # nothing is left for a run at the last 23:00


def test_t5_rt_looks_eleven_intervals_ahead_until_the_data_ends():
    simulation = scripted(settings={"real_time": {}, "pre_dispatch": {"hours": "none"}}).run_until("24:00")
    found = runs(simulation, "RT")
    assert found[145] == ("12:05", "12:05", "12:05", 11)
    assert [run[-1] for run in found] == [11] * 278 + list(range(10, 0, -1))


def test_t7_nothing_acts_on_a_run_before_it_publishes():
    simulation = scripted(dam=None, pd={"01:00": "04:00-08:00"}).run_until("01:20")
    assert (planned_by(simulation, 5), issued(simulation)) == ("PD-20250624-0000", [])
    simulation.run_until("01:21")
    assert planned_by(simulation, 5) == "PD-20250624-0100"
    assert issued(simulation) == ["01:20 START stand_alone 04:00-08:00"]


def test_t7_the_order_at_one_instant():
    trip = {"type": "trip", "resource": "base", "at": "02:00"}
    simulation = scripted(settings={"pre_dispatch": {"publish_after": 60}}, events=[trip]).run_until("02:05")
    log = [record for record in simulation.result().events if record["market_time"].endswith("02:00:00-05:00")]
    assert [(record["event"], record.get("run")) for record in log if record["event"] != "violation"] == [
        ("event_known", None),
        ("run_published", "PD-20250624-0100"),
        ("run_started", "PD-20250624-0200"),
        ("run_published", "RT-20250624-0200"),
    ]


@pytest.mark.parametrize(("known", "hours"), [("01:00", []), ("01:05", [7, 8, 9, 10, 11, 12])])
def test_t7_a_run_knows_only_what_was_known_when_it_started(known, hours):
    simulation = scripted(events=[{"type": "trip", "resource": "gas", "at": known}]).run_until("01:25")
    assert committed_hours(simulation, "PD-20250624-0100") == hours


def test_t8_a_skipped_run_leaves_the_plan_and_its_instructions_still_fall_due():
    skip = {"type": "skip_run", "engine": "PD", "at": "12:00"}
    simulation = scripted(pd={"12:00": "07:00-18:00"}, events=[skip]).run_until("12:25")
    assert planned_by(simulation, 14) == "PD-20250624-1100"
    assert issued(simulation)[-1] == "12:20 DECOM economic 13:00"
    assert simulation.ledger["run"].iloc[-1] == "PD-20250624-1100"


def test_t8_with_the_dam_skipped_pd_makes_the_start():
    simulation = scripted(events=[{"type": "skip_run", "engine": "DAM", "at": "2025-06-23 08:00"}]).run_until("05:00")
    assert issued(simulation) == ["04:20 START stand_alone 07:00-11:00"]


def test_t8_a_skipped_rt_run_follows_the_last_advisory():
    # The step at 01:05 is in the advisory of 01:00. The surprise at 01:10 is not.
    simulation = scripted(
        demand=[{"actual": {"00:00": 500, "01:05": 550}}],
        settings={"real_time": {}},
        events=[
            {"type": "skip_run", "engine": "RT", "at": "01:05", "until": "01:20"},
            {"type": "set", "path": "demand.main.actual", "value": 700, "at": "01:10"},
        ],
    ).run_until("01:30")
    assert output(simulation, "base") == {"00:00": 500, "01:05": 550, "01:20": 700}
    assert simulation.result().violations["amount"].tolist() == [150, 150]


def test_t9_a_unit_that_is_leaving_counts_as_off_and_one_held_on_as_on():
    def online_at_the_1300_run(**script):
        rows = scripted(**script).run_until("13:25").result().initial_conditions
        return rows.query("run == 'PD-20250624-1300' and resource == 'gas'")[["online", "mw"]].to_numpy().tolist()

    assert online_at_the_1300_run() == [[False, 0]]
    assert online_at_the_1300_run(events=[{"type": "reject_decommitment", "resource": "gas", "at": "12:00"}]) == [
        [True, 100]
    ]


@pytest.mark.parametrize(
    ("change", "acts"),
    [
        ({"at": "01:00"}, "03:00"),
        ({"at": "01:10"}, "04:00"),
        ({"at": "01:10", "approved": True}, "01:10"),
        ({"at": "03:00", "known_at": "01:00"}, "03:00"),
        ({"at": "03:00", "known_at": "01:05"}, "04:00"),
    ],
)
def test_t10_an_offer_changes_only_outside_the_window(change, acts):
    rival = {"name": "rival", "type": "quick_start", "max_mw": 500, "offer": [[30, 500]]}
    event = {"type": "set", "path": "resources.base.offer", "value": [[40, 1000]], **change}
    simulation = scripted(others=[rival], events=[event]).run_until("04:05")
    assert output(simulation, "rival") == {"00:00": 0, acts: 500}
    assert bool(simulation.result().summary["warnings"]) == (acts != change["at"])


@pytest.mark.parametrize(("minutes", "released"), [(10, "13:00"), (40, "13:00"), (41, "13:05"), (60, "13:20")])
def test_t7_a_confirmation_comes_before_the_rt_run_of_its_instant(minutes, released):
    simulation = scripted(settings={"pre_dispatch": {"confirm_after": minutes}}).run_until("13:25")
    assert flags(simulation)[3] == f"{released} EvalSD"
