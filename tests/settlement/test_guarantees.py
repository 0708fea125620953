"""S4 and S6, worked by hand. The unit offers $50, an MLP of 100 MW, $400 an hour and $5,000 for a cold start."""

from pytest import approx

from tests.settlement.by_hand import GAS, Day, between, paid


def guarantees(day):
    settled = day.settle()
    return approx((paid(settled, "gas", "dam_guarantee"), paid(settled, "gas", "rt_guarantee")))


def test_a_dam_block_nets_its_profit_reserve_and_ramp_revenue():
    gas = GAS | {"ramp_to_mlp": [30], "reserve_offers": {"30R": [[1, 50]]}}
    day = Day(gas).price({0: 20, 15: 50, 17: 45}, or_30r=(3, 3))
    day.block("gas", 15, 19, {0: 0, 14: 30, 15: 100, 19: 0}, or_30r=between(15, 19, 50))
    day.runs("gas", 15, 19, 100, or_30r=between(15, 19, 50))
    assert guarantees(day) == (5000 + 1600 + 2 * 100 * 5 - 4 * 50 * 2 - 30 * 20, 0)


def test_a_profitable_block_gets_nothing():
    assert guarantees(Day(GAS).price(60).block("gas", 15, 19, 200).runs("gas", 15, 19, 200)) == (0, 0)


def test_make_whole_comes_off_the_guarantee():
    day = Day(GAS).price(40).block("gas", 15, 19, 130).runs("gas", 15, 19, 130)
    assert paid(day.settle(), "gas", "dam_make_whole") == 1200
    assert guarantees(day) == (6600 + 4 * 130 * 10 - 1200, 0)


def test_the_unit_must_run_and_complete_its_mgbrt():
    assert guarantees(Day(GAS).price(50).block("gas", 15, 21, 100)) == (0, 0)
    assert guarantees(Day(GAS).price(50).block("gas", 15, 21, 100).runs("gas", 15, 18.9, 100)) == (0, 0)
    assert guarantees(Day(GAS).price(50).block("gas", 15, 21, 100).runs("gas", 15, 19, 100)) == (5000 + 4 * 400, 0)


def test_a_unit_that_the_operator_takes_off_keeps_its_guarantee_for_the_hours_run():
    order = {"at": "17:00", "type": "force_decommitment", "resource": "gas"}
    assert guarantees(Day(GAS, events=[order]).price(50).block("gas", 15, 19, 100).runs("gas", 15, 17, 100)) == (
        5000 + 2 * 400,
        0,
    )


def test_a_loss_counts_for_the_part_of_the_hour_run_and_a_profit_counts_whole():
    """It loses $1,000 an hour to 20:00 and then gains $500. It leaves MLP at 19:15, after ten minutes under EvalSD."""
    flags = {0: "AtZero", 15: "AtMLP", 19 + 1 / 12: "EvalSD", 19 + 4 / 12: "SD", 19.5: "AtZero"}
    day = Day(GAS | {"offer": [[50, 100], [99, 200]]}).price({0: 40, 20: 55}).block("gas", 15, 22, 100)
    day.runs("gas", 15, 19.25, {0: 0, 15: 100, 19.25: 60, 19.5: 0}, flag=flags)
    assert guarantees(day) == (5000 + 4.25 * (400 + 1000) - 2 * 500, 0)


def test_hours_run_before_the_case_count_toward_mgbrt():
    def day(hours):
        gas = GAS | {"initial": {"mw": 100, "hours": hours}}
        return Day(gas).price(50).block("gas", 0, 2, 100, "").runs("gas", 0, 2, 100, "")

    assert guarantees(day(2)) == (800, 0)
    assert guarantees(day(1)) == (0, 0)


def test_a_stand_alone_start_and_its_extension_are_one_commitment():
    day = Day(GAS).price(0, {0: 24, 10: 45, 14: 55}).told("gas", "START", "stand_alone", 10, 14)
    flags = {0: "AtZero", 9.5: "SU", 10: "AtMLP", 15: "EvalSD", 16: "AtZero"}
    day.told("gas", "EXTEND", "extension", 14, 15).runs(
        "gas", 10, 15, {0: 0, 9.5: 50, 10: 100, 14: 200, 16: 0}, "warm", flags
    )
    assert guarantees(day) == (0, 4000 + 5 * 400 + 4 * 100 * 5 - 200 * 5 - 25 * 24)


def test_an_advancement_earns_its_added_hours_and_only_a_dearer_start():
    def day(**case):
        day = Day(GAS, **case).price(50, 48).block("gas", 15, 19, 100).told("gas", "START", "advancement", 13, 15)
        flags = {0: "AtZero", 12.5: "SU", 13: "AtMLP", 19: "AtZero"}
        return day.runs("gas", 13, 19, {0: 0, 12.5: 50, 13: 100, 19: 0}, flag=flags)

    assert guarantees(day()) == (6600, 2 * (400 + 200))
    raised = {"at": "01:00", "type": "set", "path": "resources.gas.start_up", "value": 5700}
    assert guarantees(day(events=[raised])) == (6600, 2 * (400 + 200) + 700)


def test_an_extension_inside_the_dam_schedule_is_not_guaranteed_again():
    day = Day(GAS).price(50, 47).block("gas", 10, 16, 100).runs("gas", 10, 17, 100)
    for hour in (14, 15, 16):
        day.told("gas", "EXTEND", "extension", hour, hour + 1)
    assert guarantees(day) == (5000 + 6 * 400, 400 + 300)


def test_a_unit_that_stays_on_between_two_blocks_is_paid_one_start():
    day = Day(GAS).price(50).runs("gas", 6, 16, 100).told("gas", "EXTEND", "extension", 10, 12)
    on, states = {0: False, 6: True, 10: False, 12: True, 16: False}, {0: "", 6: "cold", 7: "", 12: "hot", 13: ""}
    day.dam("gas", {hour: 100 * committed for hour, committed in on.items()}, on, thermal_state=states)
    assert guarantees(day) == (5000 + 8 * 400, 2 * 400)


def restarted_for_tomorrow(price, ends=30):
    """Tomorrow's DAM took it to be running at midnight. It was off, and is back at 01:00."""
    day = Day(GAS, days=2).price(price, 20).block("gas", 24, 30, 100, "").told("gas", "START", "stand_alone", 25, 29)
    flags = {0: "AtZero", 24.5: "SU", 25: "AtMLP", ends: "AtZero"}
    return day.runs("gas", 25, ends, {0: 0, 24.5: 50, 25: 100, ends: 0}, "warm", flags)


def test_a_restart_belongs_to_the_dam_block_that_it_serves():
    assert guarantees(restarted_for_tomorrow(50)) == (4000 + 5 * 400 - 25 * 20, 0)
    # At $52 the block earns $2 on its 100 MW, and as much again in make-whole on the other 100.
    assert guarantees(restarted_for_tomorrow(52)) == (4000 + 5 * 400 - 25 * 20 - 6 * 200 * 2, 0)
    assert guarantees(restarted_for_tomorrow(50, ends=28)) == (0, 0)


def test_a_restart_is_not_paid_again_with_the_hours_after_the_block():
    day = restarted_for_tomorrow(50, ends=31).told("gas", "EXTEND", "extension", 29, 31)
    assert guarantees(day) == (4000 + 5 * 400 - 25 * 20, 400 + 100 * 30)


def test_a_second_start_inside_a_dam_block_is_paid_unless_the_unit_asked_for_it():
    def day(kind, **case):
        day = Day(GAS, **case).price(50).block("gas", 6, 20, 100).told("gas", "START", kind, 16, 20)
        mw, states = (
            {0: 0, 6: 100, 10: 0, 16: 100, 20: 0},
            {0: "", 6: "cold", 6 + 1 / 12: "", 16: "hot", 16 + 1 / 12: ""},
        )
        flags = {hour: "AtMLP" if on else "AtZero" for hour, on in mw.items()}
        return day.rt("gas", mw, flag=flags, thermal_state=states)

    assert guarantees(day("stand_alone")) == (5000 + 3000 + 8 * 400, 0)
    own = {"type": "minimum", "resource": "gas", "min_mw": 100, "at": "16:00", "until": "20:00"}
    assert guarantees(day("operator", events=[own])) == (5000 + 8 * 400, 0)


def test_each_days_dam_guarantees_its_own_hours():
    day = Day(GAS, days=2).price({0: 50, 24: 60}).block("gas", 22, 26, {0: 0, 22: 100, 24: 200, 26: 0})
    table = day.runs("gas", 22, 26, {0: 0, 22: 100, 24: 200, 26: 0}).settle().guarantees
    assert table[["start_up", "speed_no_load", "operating_profit", "amount"]].to_numpy().tolist() == [
        [5000, 800, 0, 5800],
        [0, 800, 4000, 0],
    ]


def test_a_pd_commitment_runs_on_across_midnight():
    day = Day(GAS, days=2).price(0, {0: 50, 24: 60}).told("gas", "START", "stand_alone", 22, 26)
    assert guarantees(day.runs("gas", 22, 26, {0: 0, 22: 100, 24: 200, 26: 0})) == (0, 6600 - 4000)


def test_mgbrt_that_the_end_of_the_case_cuts_short_counts_as_complete():
    assert guarantees(Day(GAS).price(50).block("gas", 22, 24, 100).runs("gas", 22, 24, 100)) == (5800, 0)


def test_the_operators_commitment_is_guaranteed_and_the_participants_minimum_is_not():
    def day(**event):
        day = Day(GAS, events=[{"at": "10:00", "until": "14:00", "resource": "gas", **event}]).price(50)
        return day.told("gas", "COMMIT", "operator", 10, 14).runs("gas", 10, 14, 100)

    assert guarantees(day(type="force_commitment")) == (0, 6600)
    assert guarantees(day(type="minimum", min_mw=100)) == (0, 0)


def test_a_rejected_decommitment_is_guaranteed_and_making_up_a_late_start_is_not():
    def day(first, last):
        day = Day(GAS).price(50).block("gas", 10, 14, 100).told("gas", "COMMIT", "day_ahead", 10, 14)
        return day.runs("gas", first, last, 100)

    assert guarantees(day(10, 15)) == (6600, 400)
    assert guarantees(day(11, 15)) == (5000 + 3 * 400, 0)


def failing(rt_price, **case):
    """PD commits it from 10:00 to 14:00, for 150 MW at $60. It stops at 12:30."""
    day = Day(GAS, **case).price(0, rt_price).pre_dispatch(60, gas=between(10, 14, 150))
    return day.runs("gas", 10, 12.5, 150)


def test_a_failed_pd_commitment_pays_the_rise_in_price_and_loses_its_guarantee():
    day = failing({0: 50, 12.5: 90, 13.5: 55}, demand=[{"actual": 150}]).told("gas", "START", "stand_alone", 10, 14)
    settled = day.settle()
    assert paid(settled, "gas", "failure_charge") == approx(-150 * (90 - 60))
    assert paid(settled, "gas", "rt_guarantee") == 0
    assert paid(settled, "demand.main", "uplift") == approx(150 * 30)


def test_an_instruction_of_a_skipped_run_is_priced_from_the_standing_plan():
    day = failing({0: 50, 12.5: 90}).told("gas", "START", "stand_alone", 10, 14, issued=8, run="skipped")
    assert paid(day.settle(), "gas", "failure_charge") == approx(-1.5 * 150 * 30)


def test_no_failure_charge_inside_the_dam_schedule_or_on_the_operators_order():
    day = failing(90).told("gas", "START", "advancement", 10, 13).told("gas", "EXTEND", "extension", 13, 14)
    assert paid(day.block("gas", 13, 17, 100).settle(), "gas", "failure_charge") == approx(-0.5 * 150 * 30)
    order = {"at": "12:30", "until": "13:00", "type": "force_decommitment", "resource": "gas"}
    day = failing(90, events=[order]).told("gas", "START", "stand_alone", 10, 14)
    assert paid(day.settle(), "gas", "failure_charge") == 0
