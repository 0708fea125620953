"""The benchmarks on public nodal grids, and on the longest grid that a case may have."""

import csv
import json
import sys
from itertools import pairwise
from pathlib import Path

from benchmarks.measure import BenchmarkError, measure
from benchmarks.ours import Ours, with_import
from benchmarks.peers import Peers
from benchmarks.table import Table

DAM_ALONE = ("settings.real_time.enabled=false", "settings.pre_dispatch.hours=none")
PUBLISHED = {"case1354_pegase": 1_218_200, "case2383wp_k": 1_804_100}  # DC, $ an hour, in pglib-opf's BASELINE.md
POLISH = "case2383wp_k"
FALLING_LOAD = ",".join(str(1 - 0.2 * hour / 23) for hour in range(24))
SAME_PRICE = 0.01


def chain(buses: int, folder: Path) -> Path:
    """A case with one unit at one end, and the load at the other."""
    names = [f"B{number}" for number in range(buses)]
    lines = [{"name": f"{start} to {end}", "from": start, "to": end, "limit": 200} for start, end in pairwise(names)]
    case = {
        "date": "2025-06-24",
        "demand": [{"bus": names[-1], "actual": 100}],
        "resources": [{"name": "unit", "type": "quick_start", "max_mw": 200, "offer": [[30, 200]]}],
        "network": {"buses": names, "lines": lines},
    }
    folder.mkdir(parents=True, exist_ok=True)
    (path := folder / "chain.json").write_text(json.dumps(case))
    return path


def published_costs(ours: Ours, peers: Peers, table: Table) -> None:
    for grid, published in PUBLISHED.items():
        measured = ours.imported(grid, ["matpower", peers.pglib_opf(grid)], *DAM_ALONE)
        measured.cost = ours.objective(grid) / 24
        table.row(f"{grid}, DAM; cost an hour", measured)
        table.remark(f"{measured.cost / published - 1:+.2%} from the published ${published:,}")


def _price_differences(ours: Path, theirs: Path) -> list[float]:
    """Ours has a row for each bus and hour; theirs a row an hour and a column a bus."""
    if not theirs.is_file():
        raise BenchmarkError("PyPSA's prices are not kept with its saved time; give the --work folder that it ran in")
    with ours.open(encoding="utf-8-sig") as own, theirs.open() as other:
        lmp = {(int(row["hour_ending"]), row["bus"]): float(row["lmp"]) for row in csv.DictReader(own)}
        hours = enumerate(csv.DictReader(other), start=1)
        return [abs(lmp[hour, bus] - float(price)) for hour, prices in hours for bus, price in prices.items()]


def beside_pypsa(ours: Ours, peers: Peers, table: Table) -> None:
    peer = table.row(f"{POLISH}, 24 hours, PyPSA", peers.pypsa(POLISH, FALLING_LOAD))
    flat, case = ours.work / "flat.yaml", ours.work / "falling.yaml"
    reading = ours.command("flat", "import", "matpower", peers.pglib_opf(POLISH), "--out", flat, "--force")
    measure([sys.executable, "-m", "benchmarks.shaped_load", flat, FALLING_LOAD, case], ours.work / "shaping.log")
    measured = with_import(ours.run("falling", case, *DAM_ALONE), reading)
    table.against_peer("PyPSA", table.row(f"{POLISH}, 24 hours, DAM", measured), peer)
    apart = _price_differences(ours.work / "falling" / "prices.csv", ours.work / f"pypsa-{POLISH}" / "prices.csv")
    differing = sum(each > SAME_PRICE for each in apart)
    table.remark(f"{differing:,} of {len(apart):,} prices differ by over a cent; the most is ${max(apart):.4f}")
