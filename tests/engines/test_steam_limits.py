"""U3, U4: a steam turbine's derate or minimum binds its total output.

Each CT gives 80 to 150 MW. With equal shares its pseudo-unit's regions are 120 MW (80:40), 110 MW (70:40) and 20 MW of
duct firing, so it makes 40, 80 and 100 MW of steam at 120, 230 and 250 MW.
"""

import pytest
from pytest import approx

import timeline
from tests.markets import column, day_ahead, generator, market, scheduled, until
from timeline.audit import audit

KNOWN = "2025-06-23 00:00"
DEAR, CHEAP = generator("other", 100, 1000), generator("other", 10, 1000)
RUNNING, TOO_DEAR_TO_START = {"initial": {"mw": 120, "hours": 24}}, {"start_up": 1e6}
HELD_ON = {"initial": {"mw": 120, "hours": 0}, "ct": {"mgbrt": 24}}


def plant(*units, **steam):
    count, pseudo_units = len(units), []
    for number, unit in enumerate(units, 1):
        turbine = {"name": f"CT{number}", "max_mw": 150, "mlp": 80, **unit.get("ct", {})}
        own = {key: value for key, value in unit.items() if key != "ct"}
        pseudo_units.append({"name": f"P{number}", "offer": [[29 + number, 300]], "combustion_turbine": turbine, **own})
    turbine = {"name": "ST", "max_mw": 100 * count, "mlp": [40, 70, 100], "duct_firing_mw": 20 * count, **steam}
    return {"name": "plant", "type": "combined_cycle", "steam_turbine": turbine, "pseudo_units": pseudo_units}


def derate(mw, at="00:00", resource="ST", **more):
    return {"type": "derate", "resource": resource, "max_mw": mw, "at": at, "known_at": KNOWN, **more}


def minimum(mw, at="00:00", **more):
    return {"type": "minimum", "resource": "ST", "min_mw": mw, "at": at, "known_at": KNOWN, **more}


def run(time, resources, events, demand=900, **more):
    result = until(time, demand, resources, events=events, set={"settings.pre_dispatch.hours": [0, 1]}, **more)
    assert set(result.runs.status) <= {"optimal", "skipped"}
    assert [str(breach) for breach in audit(result, until=time)] == []
    return result


def at(result, time, *names, what="energy_mw"):
    rows = result.dispatch[result.dispatch["start"].dt.strftime("%H:%M") == time]
    return [column(rows, what, resource=name)[0] for name in names]


def planned(result, hour, *names):
    return [scheduled(result, name)[hour] for name in names]


def make_whole(result):
    rows = result.settlement
    return rows.loc[rows["item"].isin(["dam_make_whole", "rt_make_whole"]), "amount"].abs().sum()


@pytest.mark.parametrize(
    ("units", "mw", "expected"),
    [
        ([RUNNING, RUNNING], 180, [250, 230, 180]),  # duct firing goes first, the dearer unit's
        ([RUNNING, RUNNING], 140, [230, 175, 140]),
        ([RUNNING, RUNNING], 80, [120, 120, 80]),
        ([RUNNING, TOO_DEAR_TO_START], 90, [240, 0, 90]),
        ([RUNNING, TOO_DEAR_TO_START], 60, [175, 0, 60]),  # room for one unit's MLP steam: whichever runs
        ([TOO_DEAR_TO_START, RUNNING], 60, [0, 175, 60]),
        ([RUNNING, RUNNING], 60, [175, 150, 60]),  # or the first by name
        ([RUNNING, RUNNING], 39, [150, 150, 0]),
        ([RUNNING, RUNNING, RUNNING], 100, [175, 120, 150, 100]),
        ([TOO_DEAR_TO_START, RUNNING, RUNNING], 100, [0, 175, 120, 100]),
        ([TOO_DEAR_TO_START, RUNNING, RUNNING], 60, [0, 175, 150, 60]),
        # Dispatchable regions of 70:24 and 70:56, so P1's gives more for its steam; P2 has 16 MW of steam left.
        ([{**RUNNING, "steam_share": 0.4}, {**RUNNING, "steam_share": 0.6}], 120, [214, 156, 120]),
    ],
)
def test_a_derate_binds_the_total_in_every_engine(units, mw, expected):
    result = run("00:30", [plant(*units), DEAR], [derate(mw)])
    names = [*(f"P{number + 1}" for number in range(len(units))), "ST"]
    assert planned(result, 0, *names) == approx(expected)
    assert [column(result.schedules, "energy_mw", engine="PD", resource=name)[0] for name in names] == approx(expected)
    assert at(result, "00:25", *names) == approx(expected)
    assert make_whole(result) == 0


def test_a_derate_that_the_total_is_under_holds_no_unit_back():
    result = run("00:10", [plant(RUNNING, {**HELD_ON, "offer": [[200, 300]]}), DEAR], [derate(140)])
    assert at(result, "00:05", "P1", "P2", "ST") == [250, 120, 140]


def test_the_cheaper_unit_gets_the_steam_when_one_is_enough():
    units = {"offer": [[35, 300]], "speed_no_load": 500}, {"speed_no_load": 500}
    result = day_ahead(170, [plant(*units), DEAR], events=[derate(60)])
    assert planned(result, 12, "P1", "P2", "CT2") == approx([0, 170, 80 + 50 * 70 / 110])


def test_steam_passes_to_the_next_unit_when_the_first_trips():
    trip = {"type": "trip", "resource": "CT1", "at": "00:20"}
    result = run("00:30", [plant(RUNNING, RUNNING), DEAR], [derate(60), trip])
    assert at(result, "00:15", "P2", "ST") == [150, 60]
    assert at(result, "00:20", "P2", "CT2", "ST") == [175, 115, 60]


def test_a_cts_derate_leaves_more_steam_to_the_other():
    result = run("00:10", [plant(RUNNING, RUNNING), DEAR], [derate(150), derate(115, resource="CT1")])
    assert at(result, "00:05", "P1", "P2", "ST") == [175, 240, 150]


@pytest.mark.parametrize("skipped", [False, True])
def test_an_unforeseen_derate_overrides_the_ramp_rates(skipped):
    full = {"initial": {"mw": 250, "hours": 24}, "ramp": [[250, 1, 1]]}
    events = [derate(120, "00:20", known_at="00:20")]
    events += [{"type": "skip_run", "engine": "RT", "at": "00:20", "until": "00:30"}] * skipped
    result = run("00:35", [plant(full, full), DEAR], events)
    assert at(result, "00:15", "ST") == [200]
    assert at(result, "00:20", "P1", "P2", "ST") == approx([175, 175, 120])
    assert at(result, "00:25", "ST") == approx([120])
    assert make_whole(result) == 0 or skipped


def test_a_derate_caps_the_minimums_of_the_cts():
    events = [derate(120), minimum(150, resource="CT1"), minimum(150, resource="CT2")]
    result = run("00:10", [plant(RUNNING, RUNNING), CHEAP], events)
    assert at(result, "00:05", "P1", "P2", "ST") == planned(result, 5, "P1", "P2", "ST") == approx([175, 175, 120])


def test_reserve_is_deliverable_under_the_derate():
    """55 MW of reserve would make 20 MW of steam, which leaves 100 of the 120 for energy."""
    offering = {**RUNNING, "reserve_offers": {"10S": [[1, 100]]}}
    result = run("00:10", [plant(RUNNING, offering), DEAR], [derate(120)], reserve={"10S": 55})
    assert at(result, "00:05", "P1", "P2", "ST") == planned(result, 0, "P1", "P2", "ST") == approx([175, 120, 100])
    assert at(result, "00:05", "P2", "ST", what="or_10s_mw") == approx([55, 20])
    assert make_whole(result) == 0


def test_the_st_on_another_bus_injects_its_derated_total_there():
    network = {"buses": ["main", "north"], "lines": [{"name": "L", "from": "north", "to": "main", "limit": 500}]}
    result = run("00:10", [plant(RUNNING, RUNNING, bus="north"), DEAR], [derate(140)], network=network)
    assert column(result.flows, "mw", engine="RT", name="L") == approx([140, 140])


@pytest.mark.parametrize(("other", "steam", "committed"), [(TOO_DEAR_TO_START, 10, 120), (RUNNING, 0, 80)])
def test_a_start_has_steam_only_if_the_derate_leaves_it_room(other, steam, committed):
    starting = {"ct": {"ramp_to_mlp": [30], "lead_time": 1}, "ramp": [[250, 10, 10]]}
    result = run("01:30", [plant(other, starting, ramp_to_mlp=[10]), DEAR], [derate(45)])
    assert planned(result, 0, "P2", "CT2") == [30 + steam, 30]
    assert at(result, "01:00", "P2", what="flag") == ["AtMLP"]
    assert at(result, "01:25", "ST") == [45]
    assert column(result.commitments, "mw", resource="P2", action="COMMIT") == [committed]


def test_the_sts_commitment_counts_only_the_cts_whose_steam_fits():
    starting = {"ct": {"mgbrt": 4, "lead_time": 1}}
    result = run("00:05", [plant(starting, starting), DEAR], [derate(60, "02:00")])
    assert column(result.commitments, "mw", resource="ST", action="COMMIT") == [70, 40]


IDLE = {"start_up": 5000, "ct": {"lead_time": 1}}


@pytest.mark.parametrize(
    ("units", "mw", "expected"),
    [
        ([IDLE, RUNNING], 90, [0, 240, 90]),
        ([IDLE, IDLE], 60, [175, 0, 60]),
        ([{**IDLE, "start_up": 9000}, IDLE], 60, [0, 175, 60]),
        ([HELD_ON, HELD_ON], 100, [175, 120, 100]),
        ([IDLE, HELD_ON, IDLE], 120, [230, 120, 0, 120]),
        ([{**IDLE, "steam_share": 0.4}, {**IDLE, "steam_share": 0.6}], 96, [0, 246, 96]),
        ([IDLE, IDLE], 500, [250, 250, 200]),
    ],
)
@pytest.mark.parametrize("known_at", [KNOWN, "00:10"])
def test_a_minimum_binds_the_total_and_commits_no_more_than_it_needs(units, mw, expected, known_at):
    result = run("02:20", [plant(*units), CHEAP], [minimum(mw, "02:00", until="03:00", known_at=known_at)])
    names = [f"P{number + 1}" for number in range(len(units))]
    assert at(result, "02:15", *names, "ST") == approx(expected, abs=1e-3)
    assert make_whole(result) == 0


def test_a_minimum_in_mid_hour_holds_in_skipped_runs_and_is_approached_at_full_rate():
    events = [
        minimum(60, "00:20", known_at="00:20"),
        {"type": "skip_run", "engine": "RT", "at": "00:20", "until": "00:40"},
    ]
    result = run("00:45", [plant({**HELD_ON, "ramp": [[250, 5, 5]]}, IDLE), CHEAP], events)
    assert [at(result, time, "P1")[0] for time in ("00:15", "00:20", "00:25", "00:30", "00:40")] == approx(
        [120, 145, 170, 175, 175]
    )
    assert "P2" not in set(result.commitments["resource"])


def test_another_unit_is_started_for_a_minimum_when_the_first_trips():
    trip = {"type": "trip", "resource": "CT1", "at": "00:10"}
    result = run("02:10", [plant(HELD_ON, IDLE), CHEAP], [minimum(60), trip])
    assert at(result, "02:05", "P2", "ST") == approx([175, 60])
    warned = [(each["market_time"][11:16], each["message"]) for each in result.events if each["level"] == "warning"]
    assert warned == [("00:10", "ST can give only 0.0 MW of its minimum of 60 MW (R5).")]


def test_a_hold_from_before_midnight_that_was_cancelled_is_not_in_the_sts_commitment():
    taken_off = {"type": "force_decommitment", "resource": "CT1", "at": "00:00", "known_at": KNOWN}
    result = run("00:05", [plant(HELD_ON, IDLE), DEAR], [taken_off])
    assert column(result.commitments, "mw", resource="ST", action="COMMIT") == [40]


def test_explain_names_the_sts_limit():
    result = run("00:10", [plant(RUNNING, RUNNING), DEAR], [derate(140), derate(60, "00:05", known_at="00:05")])
    assert "ST was at its derate of 140 MW" in timeline.explain(result, "P2", "00:00")
    assert "left room only for other pseudo-units' steam" in timeline.explain(result, "P2", "00:05")
    result = run("00:05", [plant(HELD_ON, IDLE), CHEAP], [minimum(60)])
    assert "for ST's minimum of 60 MW" in timeline.explain(result, "P1", "00:00")


TRIP = {"type": "trip", "resource": "CT2", "at": "10:30"}


@pytest.mark.parametrize(
    ("events", "says"),
    [
        ([minimum(200)], None),
        (
            [minimum(201)],
            "201 MW cannot be met from 00:00, for 1440 minutes in all: 'ST' can then give at most 200",
        ),
        ([minimum(100), TRIP], None),
        (
            [minimum(101, until="11:00"), TRIP],
            "from 10:30, for 30 minutes in all: 'ST' can then give at most 100",
        ),
        ([minimum(100), derate(90)], "at most 90 MW"),
        ([minimum(30), derate(39)], "at most 0 MW"),
        ([minimum(170), derate(115, resource="CT1")], "at most 160 MW"),
        ([minimum(150, resource="CT1"), derate(60)], "'CT1' can then give at most 115 MW"),
        ([minimum(10, resource="P1"), {"type": "force_decommitment", "resource": "CT1", "at": "09:00"}], "at most 0"),
        ([minimum(50, resource="other"), derate(20, resource="other")], "'other' can then give at most 20 MW"),
    ],
)
def test_a_minimum_that_cannot_be_met_is_warned_of(events, says):
    warnings = market(900, [plant(RUNNING, RUNNING), DEAR], events=events).warnings
    assert [says in warning for warning in warnings] == [True] * bool(says)


def test_a_must_run_that_cannot_be_met_is_warned_of():
    case = market(900, [{**DEAR, "must_run": 50}], events=[derate(20, "06:00", resource="other")])
    assert ["the must-run of 50 MW cannot be met from 06:00" in each for each in case.warnings] == [True]
