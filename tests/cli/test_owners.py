"""`--owner` and `--resource`."""

import json

from tests.markets import DATE, generator
from tests.results.day import cli

CASE = {
    "date": DATE,
    "demand": [{"actual": 500}],
    "resources": [
        generator("mine", 45, 100, owner="Acme", costs={"energy": 30}),
        generator("big", 10, 200, owner="Big"),
        generator("rest", 50, 600),
    ],
    "settings": {"real_time": {"enabled": False}, "pre_dispatch": {"hours": "none"}},
}


def test_one_is_put_first_on_the_screen_and_in_the_report(tmp_path):
    (case := tmp_path / "case.json").write_text(json.dumps(CASE))
    out = tmp_path / "run"
    refused = cli("run", case, "--out", out, "--owner", "Acne")
    assert (refused.status, out.exists()) == (2, False)
    lines = [line.split() for line in cli("run", case, "--out", out, "--owner", "Acme").out.splitlines()]
    assert ["Acme", "2,400", "$120,000", "$72,000", "$48,000"] in lines
    assert "<dt>Profit of Acme</dt><dd><b>$48,000</b>" in (out / "report.html").read_text(encoding="utf-8")
    assert cli("report", out, "--resource", "big").status == 0
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "<dt>Profit of big</dt><dd><b>$192,000</b>on 4,800\u00a0MWh; offers stand in for costs" in page
