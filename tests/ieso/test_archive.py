"""`yesterday` and `timeline fetch`, against a loopback site whose old files have expired."""

import datetime as dt

import pandas as pd
import pytest

from tests.ieso.reports import (
    BEFORE,
    DAY,
    DEMAND,
    build,
    document,
    generator_xml,
    listed,
    price_xml,
    real_time_xml,
    tables,
    write,
    zonal_xml,
)
from tests.results.day import cli
from timeline.ieso import days, download
from timeline.ieso.notes import Notes
from timeline.ieso.readings import Kind
from timeline.ieso.reports import Reports

QUICK = ["--set=settings.pre_dispatch.hours=none", "--set=settings.real_time.enabled=false", "--no-report"]
DAILY_REPORTS = ("GenOutputCapability/", "Adequacy3", "VGForecast", "DAHourly", "Realtime")


def address(report, stamp, suffix="xml"):
    return f"/public/{report}/PUB_{report}_{stamp}.{suffix}"


def adequacy(created, extra):
    hours = listed("ForecastOntDemand", "Demand", [mw + extra for mw in DEMAND], "DeliveryHour")
    return document("Adequacy3", f"<DeliveryDate>{DAY}</DeliveryDate>{hours}", created.isoformat())


def wind_forecast(created, mw):
    hours = listed("", "ForecastInterval", [mw] * 24, "ForecastHour", "MWOutput")
    body = (
        "<OrganizationData><OrganizationType>MARKET PARTICIPANT</OrganizationType><FuelData><FuelType>Wind</FuelType>"
        f"<ResourceData><ZoneName>OntarioTotal</ZoneName><EnergyForecast><ForecastDate>{DAY}</ForecastDate>{hours}"
        "</EnergyForecast></ResourceData></FuelData></OrganizationData>"
    )
    return document("VGForecastSummary", body, created.isoformat())


def set_today(monkeypatch, date):
    for module in days, download:
        monkeypatch.setattr(module, "today", lambda: date)


@pytest.fixture
def site(empty_site, tmp_path, monkeypatch):
    """On the day after DAY. Adequacy's first 29 versions are gone, and so is one hour of RT prices."""
    set_today(monkeypatch, DAY + dt.timedelta(days=1))
    lasting, stamp = write(tmp_path / "site", tables()), f"{DAY:%Y%m%d}"
    files = {
        address("Demand", 2025, "csv"): (lasting / "demand.csv").read_text(),
        address("GenOutputCapabilityMonth", 202507, "csv"): (lasting / "generators.csv").read_text(),
        address("IntertieScheduleFlowYear", 2025, "csv"): (lasting / "interties.csv").read_text(),
        address("GenOutputCapability", stamp): generator_xml(DAY),
        address("DAHourlyOntarioZonalPrice", stamp): price_xml("DAHourlyOntarioZonalPrice", DAY, [40] * 24),
        address("DAHourlyZonal", stamp): zonal_xml(DAY, {"WEST": 38, "TORONTO": 41}),
    }
    for hour in range(2, 25):
        files[address("RealtimeOntarioZonalPrice", f"{stamp}{hour:02}")] = real_time_xml(DAY, hour, 30)
    # One version an hour, at half past. The DAM begins at 09:00 EST, so it sees Adequacy's 38th and the wind's 9th.
    for hour in range(24):
        created = dt.datetime.combine(BEFORE, dt.time(hour, 30))
        for version in "", f"_v{30 + hour}":
            files[address("Adequacy3", stamp + version)] = adequacy(created, 30 + hour)
        for version in "", f"_v{1 + hour}":
            files[address("VGForecastSummary", f"{BEFORE:%Y%m%d}{version}")] = wind_forecast(created, 1 + hour)
    empty_site.files = {path: text.encode() for path, text in files.items()}
    empty_site.options = [f"--url={empty_site.url}", f"--cache={tmp_path / 'cache'}"]
    return empty_site


def expire(site, monkeypatch):
    set_today(monkeypatch, DAY + dt.timedelta(days=100))
    site.files = {path: body for path, body in site.files.items() if not any(map(path.count, DAILY_REPORTS))}


def cached(site, tmp_path, notes=None):
    return download.download([DAY], site.url, tmp_path / "cache", notes or Notes(), lambda line: None)


@pytest.mark.parametrize("has_index", [True, False])
def test_what_was_fetched_outlives_the_site(has_index, site, tmp_path, monkeypatch):
    site.has_index = has_index
    said = cli("fetch", "yesterday", *site.options)
    assert (said.status, f"{DAY}: no RT prices for HE1\n" in said.out) == (0, True), said.out
    assert sum("Adequacy3_20250715_v" in path for path in site.asked) <= (6 if has_index else 39)
    expire(site, monkeypatch)
    reports = Reports(cached(site, tmp_path, notes := Notes()), [DAY], Notes())
    assert notes.table().empty
    seen = (Kind.DAY_AHEAD_FORECAST, "demand"), (Kind.LATER_FORECAST, "demand"), (Kind.DAY_AHEAD_FORECAST, "wind")
    assert [reports.values(kind, DAY, name)[0] for kind, name in seen] == [DEMAND[0] + 38, DEMAND[0] + 53, 9]
    observed = build(tmp_path / "cache").extras["observed"]
    assert observed.groupby("name")["observed"].count()[["DAM", "RT"]].tolist() == [24, 23]


def test_with_no_dates_it_fetches_the_last_week(site):
    said = cli("fetch", *site.options)
    assert said.status == 0
    assert [line[:10] for line in said.out.splitlines() if line.startswith("2025")] == [
        f"2025-07-{day:02}" for day in range(9, 16)
    ]


def test_yesterday_is_replayed_and_scored(site, tmp_path):
    said = cli("replay", "yesterday", *site.options, *QUICK, "--out", tmp_path / "out")
    assert said.status == 0, said.out
    scorecard = pd.read_csv(tmp_path / "out" / "scorecard.csv").set_index("name")
    assert scorecard.loc["DAM", ["hours", "observed"]].tolist() == [24, 40]
    west = pd.read_csv(tmp_path / "out" / "prices.csv").query("bus == 'WEST'")["lmp"]
    scored = scorecard.loc["DAM WEST", ["observed", "simulated", "mae"]].tolist()
    assert scored == pytest.approx([38, west.mean(), (west - 38).abs().mean()], abs=0.001)
    assert "DAM price error by zone" in said.out
    assert "expired" not in said.out


def test_expired_prices_are_said_to_be_with_what_to_do(site, tmp_path, monkeypatch):
    expire(site, monkeypatch)
    cached(site, tmp_path, notes := Notes())
    note = notes.table()["note"].item()
    assert all(words in note for words in ("2025-07-15 have expired", "replay yesterday", "--data", "timeline fetch"))
    assert sum("RealtimeOntarioZonalPrice_20250715" in path for path in site.asked) == 5


def test_yesterday_is_not_the_cure_for_yesterday(site):
    site.files = {}
    said = cli("replay", "yesterday", *site.options)
    assert (said.status, "not published yet; try again later" in said.err) == (2, True)


def test_a_spoilt_hour_loses_only_itself_until_the_next_fetch(site, tmp_path):
    spoilt = address("RealtimeOntarioZonalPrice", "2025071502")
    site.faults = {spoilt: ["short"] * 3}
    said = cli("fetch", str(DAY), *site.options)
    assert (said.status, "2025071502.xml could not be fetched" in said.err) == (2, True)
    assert len(list(tmp_path.glob("cache/RealtimeOntarioZonalPrice/*"))) == 22
    assert cli("fetch", str(DAY), *site.options).status == 0
    assert len(list(tmp_path.glob("cache/RealtimeOntarioZonalPrice/*"))) == 23


def test_a_daily_job_fails_when_nothing_can_be_had(empty_site, nobody, tmp_path):
    for url, words in (nobody, "are you offline?"), (empty_site.url, "the report has expired"):
        said = cli("fetch", str(DAY), f"--url={url}", f"--cache={tmp_path}")
        assert (said.status, words in said.err) == (2, True)
