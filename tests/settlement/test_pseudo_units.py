"""S5, worked by hand on a 2x1 plant.

Each pseudo-unit has an MLP region of 80 + 40 MW (CT + ST), a dispatchable one of 60 + 20, and 10 of duct firing.
"""

from pytest import approx

from tests.settlement.by_hand import Day, between, paid

OFFER = [[50, 160], [56, 210]]
QUANTITIES = ["energy_mw", "or_10s_mw", "or_10n_mw", "or_30r_mw"]


def plant(steam_bus=None, single_cycle=False, **offers):
    units = [
        {"name": f"PSU{number}", "offer": OFFER, "start_up": 6000, "speed_no_load": 300, **offers}
        | {
            "combustion_turbine": {
                "name": f"CT{number}",
                "max_mw": 140,
                "mlp": 80,
                "mgbrt": 4,
                "single_cycle": single_cycle,
            }
        }
        for number in (1, 2)
    ]
    steam = {"name": "ST", "max_mw": 140, "mlp": [40, 70], "duct_firing_mw": 20, "bus": steam_bus}
    return {"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": units}


def scheduled(day, number, first, last, mw=120, turbine=80, **columns):
    return day.block(f"PSU{number}", first, last, mw, **columns).block(f"CT{number}", first, last, turbine)


def ran(day, number, first, last, mw=120, turbine=80, **columns):
    return day.runs(f"PSU{number}", first, last, mw, **columns).runs(f"CT{number}", first, last, turbine)


def steps(settled, resource, basis, product):
    rows = settled.dipc.query("resource == @resource and unit == 'PSU1' and basis == @basis and product == @product")
    return rows[["price", "from_mw", "to_mw", "used_mw"]].to_numpy().tolist()


def test_each_turbine_is_guaranteed_only_the_hours_that_it_ran():
    """At $45, an hour at MLP costs the CT 200 + 400 and the ST 100 + 200. The start is 4,000 and 2,000."""

    def guarantees(stops, **case):
        settled = ran(scheduled(Day(plant(), **case).price(45), 1, 12, 20), 1, 12, stops).settle()
        return approx([paid(settled, name, "dam_guarantee") for name in ("CT1", "ST")])

    assert guarantees(16.5) == [4000 + 4.5 * 600, 2000 + 4.5 * 300]
    assert guarantees(20, events=[{"type": "trip", "resource": "ST", "at": "18:00"}]) == [
        4000 + 8 * 600,
        2000 + 6 * 300,
    ]


def test_when_one_ct_misses_its_mgbrt_the_st_recovers_only_the_others_share():
    """At $45 a pseudo-unit at MLP lacks 6,000 + 4 x 300 + 4 x 120 x 5 = 9,600: two thirds of it the CT's."""

    def settled(second_stops):
        day = scheduled(scheduled(Day(plant()).price(45), 1, 15, 19), 2, 15, 19).dam("ST", between(15, 19, 80))
        return ran(ran(day, 1, 15, 19), 2, 15, second_stops).settle()

    both, one = settled(19), settled(17)
    assert [paid(both, name, "dam_guarantee") for name in ("CT1", "CT2", "ST")] == approx([6400, 6400, 6400])
    assert [paid(one, name, "dam_guarantee") for name in ("CT1", "CT2", "ST")] == approx([6400, 0, 3200])
    assert paid(one, "ST", "dam_energy") == 4 * 80 * 45
    assert not one.settlement["resource"].str.startswith("PSU").any()
    for result, expected in ((both, ["PSU1, PSU2", 80]), (one, ["PSU1", 40])):
        assert result.digq.query("item == 'dam_guarantee'")[["units", "energy_mw"]].to_numpy().tolist() == [expected]


def test_the_st_nets_one_pseudo_units_profit_against_the_others_loss():
    """PSU1's last two hours, at $100, earn the ST 2 x (50 x 50 + 20 x 44): more than both its shortfalls."""
    day = Day(plant()).price({0: 50, 19: 100})
    mw, turbine = {0: 0, 15: 120, 19: 210, 21: 0}, {0: 0, 15: 80, 19: 140, 21: 0}
    ran(scheduled(day, 1, 15, 21, mw, turbine), 1, 15, 21, mw, turbine)
    settled = ran(scheduled(day, 2, 15, 19), 2, 15, 19).settle()
    steam = settled.guarantees.query("resource == 'ST'")
    assert steam[["start_up", "speed_no_load", "operating_profit", "amount"]].to_numpy().tolist() == [
        [4000, 1000, 6760, 0]
    ]
    assert paid(settled, "CT2", "dam_guarantee") == approx(4800)


def test_the_energy_dipc_splits_each_step_by_its_region():
    settled = ran(scheduled(Day(plant()).price(56), 1, 15, 19, 180, 125), 1, 15, 19, 180, 125).settle()
    assert steps(settled, "CT1", "dam_schedule", "energy") == [[50, 0, 80, 80], [50, 80, 110, 30], [56, 110, 140, 15]]
    assert steps(settled, "ST", "dam_schedule", "energy") == [
        [50, 0, 40, 40],
        [50, 40, 50, 10],
        [56, 50, 60, 5],
        [56, 60, 70, 0],
    ]
    statement = settled.statement.set_index("resource")["as_offered_cost"]
    assert statement["CT1"] == 4000 + 4 * (200 + 110 * 50 + 15 * 56)
    assert statement["ST"] == 2000 + 4 * (100 + 50 * 50 + 5 * 56)


def test_each_reserve_class_lies_above_the_energy_and_the_faster_classes():
    """Energy ends at 180 MW. 10S is offered from there, and 30R from 192: 8 MW dispatchable, then duct firing."""
    day = Day(plant(reserve_offers={"10S": [[2, 12]], "30R": [[1, 40]]})).price(56, or_10s=(2, 2), or_30r=(1, 1))
    reserve = {"or_10s": between(15, 19, 12), "or_30r": between(15, 19, 12)}
    settled = ran(scheduled(day, 1, 15, 19, 180, 125, **reserve), 1, 15, 19, 180, 125, **reserve).settle()
    assert steps(settled, "CT1", "dam_schedule", "10S") == [[2, 0, 9, 9]]
    assert steps(settled, "ST", "dam_schedule", "10S") == [[2, 0, 3, 3]]
    assert steps(settled, "CT1", "dam_schedule", "30R") == [[1, 0, 6, 6]]
    assert steps(settled, "ST", "dam_schedule", "30R") == [[1, 0, 2, 2], [1, 2, 12, 4]]
    assert settled.digq.query("item == 'dam_guarantee'")[QUANTITIES].to_numpy().tolist() == [[55, 3, 0, 6]]


def test_rt_make_whole_has_both_variants_and_the_rt_guarantee_uses_the_eop():
    """Held at MLP while $53 asks for 160 MW: the CT forgoes 30 x 3 an hour, and the ST 10 x 3."""
    settled = ran(Day(plant()).price(0, 53).told("PSU1", "START", "stand_alone", 15, 19), 1, 15, 19).settle()
    assert [paid(settled, name, "rt_make_whole") for name in ("CT1", "ST")] == approx([360, 120])
    assert [paid(settled, name, "rt_guarantee") for name in ("CT1", "ST")] == approx([4800 - 12 * 110, 2400 - 12 * 50])
    assert settled.digq[["item", "basis", "energy_mw"]].to_numpy().tolist() == [
        ["rt_guarantee", "eop", 50],
        ["rt_make_whole", "eop", 50],
        ["rt_make_whole", "rt_schedule", 40],
    ]
    assert [row[3] for row in steps(settled, "ST", "eop", "energy")] == [40, 10, 0, 0]
    assert [row[3] for row in steps(settled, "ST", "rt_schedule", "energy")] == [40, 0, 0, 0]


def test_turbines_on_two_buses_move_together_and_are_floored_apart():
    network = {"buses": ["main", "east"], "lines": [{"name": "L", "from": "east", "to": "main"}]}

    def make_whole(turbine_price, steam_price):
        day = Day(plant("east"), network=network).price(turbine_price).price(steam_price, bus="east")
        settled = ran(scheduled(day, 1, 15, 19), 1, 15, 19).settle()
        return [paid(settled, name, "dam_make_whole") for name in ("CT1", "ST")]

    assert make_whole(52, 44) == [0, 0]  # 0.75 x 52 + 0.25 x 44 is the offer
    assert make_whole(54, 44) == [4 * 30 * 4, 0]  # the ST would have lost 10 x 6 an hour


def test_a_derate_of_either_turbine_caps_the_eop():
    def make_whole(resource, mw):
        derate = {"at": "00:00", "type": "derate", "resource": resource, "max_mw": mw}
        settled = ran(Day(plant(), events=[derate]).price(0, 60), 1, 15, 16).settle()
        return [paid(settled, name, "rt_make_whole") for name in ("CT1", "ST")]

    assert make_whole("CT1", 140) == approx([30 * 10 + 30 * 4, 10 * 10 + 20 * 4])
    assert make_whole("CT1", 95) == approx([15 * 10, 5 * 10])
    assert make_whole("ST", 60) == approx([30 * 10 + 30 * 4, 10 * 10 + 10 * 4])
    assert make_whole("ST", 45) == approx([15 * 10, 5 * 10])
    assert make_whole("ST", 90) == make_whole("CT1", 140)  # the other unit is off, so the derate holds nothing back


def test_in_single_cycle_everything_is_the_cts():
    outage = {"at": "00:00", "known_at": "2025-06-23 00:00", "type": "trip", "resource": "ST"}
    for day in (Day(plant(single_cycle=True)), Day(plant(), events=[outage])):
        settled = ran(scheduled(day.price(45), 1, 15, 19, 80), 1, 15, 19, 80).settle()
        assert paid(settled, "CT1", "dam_guarantee") == approx(7200 + 4 * 80 * 5)
        assert "ST" not in {*settled.settlement["resource"], *settled.dipc["resource"]}
