"""Each bundled example gives the figures of the IESO paper that it comes from."""

from pytest import approx


def mw(*values):
    return approx(list(values), abs=0.01)


def test_every_engine_uses_both_ramp_ranges(day):
    example = day("example-ramp-two-ranges", until="00:30")
    minutes_to_20_mw = 20 / 6
    assert example.series("RT", "unit", "00:00", 2) == mw(20 + 5 - minutes_to_20_mw, 20 + 10 - minutes_to_20_mw)
    assert example.series("DAM", "unit", "00:00", 2) == mw(20 + 60 - minutes_to_20_mw, 100)
    # T9 starts this run 30 minutes from zero, at 46.67 MW, so even 1 MW/min reaches the top.
    assert example.series("PD-0000", "unit", "01:00", 1) == mw(100)


def test_one_interval_passes_through_the_rates_4_8_and_2(day):
    example = day("example-ramp-five-ranges", until="00:10")
    assert example.series("RT", "unit", "00:00", 1) == mw(30 + 2 * (5 - 10 / 4 - 10 / 8))


def test_the_first_committed_hour_is_at_most_90_mw_not_119(day):
    example = day("example-first-committed-hour", until="00:30")
    for run in ("DAM", "PD-0000"):
        assert example.series(run, "gas", "07:00", 3) == mw(59, 90, 150)
        assert example.series(run, "gas", "07:00", 2, "committed") == [False, True]


def test_a_decommitted_unit_stays_above_mlp_while_it_ramps_down(day):
    example = day("example-decommitment-ramp", until="13:00")
    assert example.series("RT", "gas", "11:00", 12) == mw(*[200] * 12)  # item 12: EvalSD does not force it down
    assert example.series("RT", "gas", "11:55", 9) == mw(200, 175, 150, 125, 100, 75, 50, 25, 0)
    assert example.series("RT", "gas", "11:00", 16, "flag") == ["EvalSD"] * 16


def test_a_limit_of_800_mwh_burns_1000_with_the_ramps(day):
    example = day("example-daily-energy-limit")
    assert example.series("DAM", "gas", "09:00", 6) == mw(100, 200, 200, 200, 200, 0)
    dispatch = example.result.dispatch.query("resource == 'gas'")
    assert dispatch.query("flag == 'AtMLP'")["energy_mw"].sum() / 12 == approx(800, abs=0.1)
    assert dispatch["energy_mw"].sum() / 12 == approx(1000, abs=0.1)
    assert example.result.violations.empty


def test_half_the_reserve_loading_point_gives_half_the_reserve(day):
    example = day("example-reserve-loading-point", until="00:30")
    for run in ("DAM", "PD-0000", "RT"):
        assert example.series(run, "unit", "00:00", 1) == mw(50)
        assert example.series(run, "unit", "00:00", 1, "or_10s_mw") == mw(0.5 * min(10 * 4, 60))


def test_no_reserve_below_mlp_where_the_former_engine_took_12_mw(day):
    example = day("example-reserve-below-mlp", until="00:30")
    for run in ("DAM", "PD-0000"):
        assert example.series(run, "gas", "07:00", 2) == mw(30, 50)
        assert example.series(run, "gas", "07:00", 2, "or_10s_mw") == mw(0, 20)
        assert example.series(run, "no-mlp", "07:00", 1) == mw(30)
        assert example.series(run, "no-mlp", "07:00", 1, "or_10s_mw") == mw(12)


def test_the_cascade_gives_way_before_the_security_limit(day):
    example = day("example-cascade-violation", until="00:30")
    for run in ("DAM", "PD-0000"):
        assert example.series(run, "A", "16:00", 1) == mw(25)
        assert example.series(run, "B", "18:00", 1) == mw(50)
    violations = example.result.violations[["engine", "constraint", "hour_ending", "amount", "penalty"]]
    assert violations.to_numpy().tolist() == [[engine, "cascade", 19, approx(25), 37_000] for engine in ("DAM", "PD")]


def test_a_pseudo_units_ramp_is_the_sum_of_its_turbines_and_translates_back(day):
    example = day("example-pseudo-unit-ramp", until="00:30")
    for run in ("DAM", "PD-0000"):
        assert example.series(run, "PSU1", "06:00", 2) == mw(50, 100)
        assert example.series(run, "CT1", "06:00", 2) == mw(50, 70)
        assert example.series(run, "ST", "06:00", 2) == mw(0, 30)


def test_the_steam_turbine_is_committed_at_40_mw_with_one_ct_and_60_with_two(day):
    example = day("example-steam-turbine-mlp", until="00:00")
    spans = example.instructions("ST", "COMMIT")[["start", "end", "mw"]].to_numpy().tolist()
    assert sorted(spans) == [["08:00", "12:00", 40], ["12:00", "16:00", 60], ["16:00", "20:00", 40]]
    for unit in ("PSU1", "PSU2"):
        assert example.instructions(unit, "COMMIT")["mw"].tolist() == [80 + 40]
