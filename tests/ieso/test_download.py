"""Downloads, against a loopback server only."""

import datetime as dt
import os

import pytest

from tests.ieso.reports import DAY, generator_xml, price_xml, tables, write
from timeline.cli import main
from timeline.errors import InputError
from timeline.ieso import download as downloading
from timeline.ieso import server as serving
from timeline.ieso.notes import Notes

DAILY = "/public/GenOutputCapability/PUB_GenOutputCapability_20250715.xml"
MONTHLY = "/public/GenOutputCapabilityMonth/PUB_GenOutputCapabilityMonth_202507.csv"
DEMAND = "/public/Demand/PUB_Demand_2025.csv"
PRICES = "/public/DAHourlyOntarioZonalPrice/PUB_DAHourlyOntarioZonalPrice_20250715.xml"


@pytest.fixture
def site(empty_site, tmp_path):
    empty_site.files = {
        DAILY: generator_xml(DAY).encode(),
        DEMAND: (write(tmp_path / "site", tables()) / "demand.csv").read_bytes(),
        PRICES: price_xml("DAHourlyOntarioZonalPrice", DAY, [40] * 24).encode(),
    }
    return empty_site


def fetch(url, folder, notes=None, date=DAY):
    files = downloading.download([date], url, folder / "cache", notes or Notes(), lambda line: None)
    return {f"/public/{path.parent.name}/{path.name}": path.read_bytes() for path in files}


def test_what_the_date_needs_is_fetched_once(site, tmp_path):
    assert fetch(site.url, tmp_path) == site.files
    assert fetch(site.url, tmp_path) == site.files
    assert [site.asked.count(path) for path in site.files] == [1, 1, 1]


def test_a_copy_from_before_the_day_had_settled_is_fetched_again(site, tmp_path):
    fetch(site.url, tmp_path)
    then = dt.datetime(2025, 7, 15, 18, tzinfo=dt.UTC).timestamp()
    os.utime(tmp_path / "cache" / DEMAND.removeprefix("/public/"), (then, then))
    site.files[DEMAND] += b"2025-07-17,1,2,3\n"
    assert fetch(site.url, tmp_path) == site.files


def test_the_monthly_report_stands_in_for_an_expired_daily_one(site, tmp_path):
    del site.files[DAILY]
    with pytest.raises(InputError, match=r"no PUB_GenOutputCapability_20250715\.xml nor .* has expired.*--data"):
        fetch(site.url, tmp_path)
    site.files[MONTHLY] = (tmp_path / "site" / "generators.csv").read_bytes()
    assert MONTHLY in fetch(site.url, tmp_path)


def test_a_passing_fault_is_retried(site, tmp_path):
    site.faults = {DAILY: ["busy", "dropped"], DEMAND: ["page"]}
    assert fetch(site.url, tmp_path) == site.files


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("busy", "503"), ("dropped", "3 tries"), ("short", "cut short"), ("page", "web page"), ("silence", "timed out")],
)
def test_a_lasting_fault_is_named_and_leaves_no_file(fault, cause, site, tmp_path, monkeypatch):
    if fault == "silence":
        monkeypatch.setattr(serving, "TIMEOUT", 0.05)
    site.faults = {DAILY: [fault] * 3}
    with pytest.raises(InputError, match=cause):
        fetch(site.url, tmp_path)
    assert not [path for path in (tmp_path / "cache").rglob("*") if path.is_file()]


def test_offline_is_said_plainly_and_a_full_cache_still_serves(site, nobody, tmp_path):
    with pytest.raises(InputError, match=r"are you offline\?.*--data"):
        fetch(nobody, tmp_path)
    fetch(site.url, tmp_path)
    notes = Notes()
    assert fetch(nobody, tmp_path, notes) == site.files
    assert "only the cache is used" in notes.table()["note"].item()


def test_a_day_that_is_not_over_asks_for_nothing(site, tmp_path):
    with pytest.raises(InputError, match="the day is not over"):
        fetch(site.url, tmp_path, date=dt.date.today() + dt.timedelta(days=1))
    assert site.asked == []


def test_a_command_without_data_downloads(site, tmp_path):
    out = tmp_path / "fit.yaml"
    assert (
        main(["calibrate", str(DAY), str(DAY), f"--url={site.url}", f"--cache={tmp_path / 'c'}", f"--out={out}"]) == 0
    )
    assert "from 2025-07-15 to 2025-07-15" in out.read_text()


@pytest.mark.parametrize(
    "proxy", ["closed", "sign in", "socks5://127.0.0.1:{port}", "ftp://me:secret@127.0.0.1:{port}"]
)
def test_a_proxy_that_cannot_be_used_is_named_and_a_full_cache_still_serves(proxy, site, nobody, tmp_path, monkeypatch):
    fetch(site.url, tmp_path / "full")
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    site.faults = {site.url + DAILY.removeprefix("/public"): ["sign in"] * 3}  # a proxy is sent the whole address
    address = {"closed": nobody, "sign in": site.url.removesuffix("/public")}.get(proxy, proxy)
    monkeypatch.setenv("http_proxy", address.format(port=nobody.rpartition(":")[2]))
    with pytest.raises(InputError, match=r"check the proxy in HTTP_PROXY, or set NO_PROXY") as refusal:
        fetch(site.url, tmp_path)
    assert "secret" not in str(refusal.value)
    assert fetch(site.url, tmp_path / "full") == site.files
