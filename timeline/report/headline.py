"""The top of a run's page: its figures, the audit's verdict, and what went wrong, in plain words."""

from typing import Any

from timeline.case.clock import Clock
from timeline.report.arrays import Arrays
from timeline.report.page import Notice, Page, Tile, some
from timeline.results.versions import FIRST_VERSION, run_versions
from timeline.results.wording import counted, dollars, figure, violation_size

Summary = dict[str, Any]
_VIOLATIONS = {
    "under_generation": "Demand went unserved ({name})",
    "over_generation": "There was more output than demand ({name})",
    "reserve_10s": "Ten-minute synchronised reserve fell short",
    "reserve_10t": "Ten-minute reserve fell short",
    "reserve_30t": "Total reserve fell short",
    "area_reserve_min": "An area held too little reserve ({name})",
    "area_reserve_max": "An area held too much reserve ({name})",
    "transmission": "The flow on {name} passed its limit",
    "intertie": "The intertie {name} passed its limit",
    "nisl": "Net import changed faster than the NISL allows",
    "max_daily_energy": "{name} passed its maximum daily energy",
    "min_daily_energy": "{name} fell short of its minimum daily energy",
    "cascade": "Water did not balance from {name}",
    "storage_target": "{name} missed its end-of-day level",
}
_WHERE = {"RT": "in real time", "PD": "in pre-dispatch's plans", "DAM": "in the DAM's schedule"}


def dates(clock: Clock) -> str:
    first = f"{clock.date:%A} {clock.date.day} {clock.date:%B %Y}"
    return first if clock.days == 1 else f"{clock.days} days from {first}"


def _tiles(summary: Summary) -> list[Tile]:
    totals, told = summary["totals"], summary["instructions"]
    energy = f", for {figure(totals['energy_mwh'], 0)}\u00a0MWh" * ("RT" in summary["runs"])
    tiles = [
        Tile("Production cost", dollars(totals["production_cost"]), f"as offered{energy}"),
        Tile("Load paid", dollars(totals["load_payment"]), f"and {dollars(totals['uplift'])} in uplift"),
    ]
    for engine, price in summary["prices"].items():
        spread = f"{dollars(price['min'], 2)}\u00a0to\u00a0{dollars(price['max'], 2)}"
        tiles.append(Tile(f"Mean {engine} price", dollars(price["mean"], 2), f"per MWh; {spread}"))
    if "RT" not in summary["runs"]:
        return [*tiles, Tile("DAM commitments", f"{told.get('COMMIT', {}).get('day_ahead', 0):,}")]
    starts = told.get("START", {})
    words = {"day_ahead": "DAM", "advancement": "advanced", "stand_alone": "stand-alone"}
    kinds = ", ".join(f"{number:,}\u00a0{words.get(kind, kind)}" for kind, number in starts.items())
    unconfirmed = totals["decommitments"] - totals["decommitments_confirmed"]
    others = f"{unconfirmed:,} not confirmed; " * (unconfirmed > 0) + f"extensions: {totals['extensions']:,}"
    return [
        *tiles,
        Tile(
            "Starts",
            f"{totals['starts']:,}",
            kinds if sum(starts.values()) == totals["starts"] else f"instructed: {kinds or 'none'}",
        ),
        Tile("De-commitments", f"{totals['decommitments']:,}", others),
    ]


def audit_notice(summary: Summary, whose: str = "") -> Notice:
    if not (audit := summary.get("audit")):
        return Notice("plain", f"The audit{whose} has not been run.")
    if not audit["breaches"]:
        return Notice(
            "good", f"The audit{whose} passed: no rule is breached.", [audit["note"]] if "note" in audit else []
        )
    title = f"The audit{whose} FAILED: {counted(audit['breaches'], 'breach', 'breaches')} of the rules."
    return Notice("bad", title, some(audit["first"], audit["breaches"], "timeline audit lists them"))


def _violation(arrays: Arrays, found: dict[str, Any]) -> str:
    what = _VIOLATIONS.get(found["constraint"], "{constraint} was violated ({name})").format(**found)
    periods = counted(found["periods"], "interval" if found["engine"] == "RT" else "hour")
    size = f"up to {violation_size(found['largest'], found['constraint'])}"
    if (found["engine"], found["constraint"]) == ("RT", "max_daily_energy"):
        rows = arrays.result.violations
        rows = rows[(rows[["engine", "constraint", "name"]] == ["RT", found["constraint"], found["name"]]).all(axis=1)]
        # Version 0.1.0 gave each interval what it added. A day's last row from a later version has the whole day's.
        whole = ~rows["run"].map(run_versions(arrays.result)).eq(FIRST_VERSION)
        rows = rows[whole | ~whole.groupby(rows["start"].dt.date).transform("any")]
        days = counted(rows["start"].dt.date.nunique(), "day")
        return f"{what} in real time: by {violation_size(rows['amount'].sum(), found['constraint'])} in all, on {days}."
    first = "the first " * (found["periods"] > 1) + f"at {arrays.when(arrays.clock.minute(found['first']))}"
    return f"{what.removesuffix(' (system)')} {_WHERE[found['engine']]}: by {size}, in {periods}, {first}."


def _notices(arrays: Arrays, summary: Summary) -> list[Notice]:
    notices = [audit_notice(summary)]
    if found := summary["violations"]:
        lines = some((_violation(arrays, each) for each in found), len(found), "see the violations table", 8)
        happened = any(each["engine"] == "RT" for each in found)
        notices.append(Notice("bad" if happened else "warning", "Violations", lines))
    else:
        notices.append(Notice("good", "No run violated a constraint."))
    if failed := summary["failed_runs"]:
        title = f"The solver failed in {counted(len(failed), 'run')}, treated as skipped."
        notices.append(Notice("bad", title, some(failed, len(failed), "see the runs table")))
    if warnings := summary["warnings"]:
        said = (f"{arrays.when(arrays.clock.minute(each['market_time']))}: {each['message']}" for each in warnings)
        notices.append(Notice("warning", "Warnings", some(said, len(warnings), "see the event log")))
    return notices


def headline(arrays: Arrays) -> Page:
    case, summary = arrays.case, arrays.result.summary
    runs = ", ".join(f"{sum(statuses.values()):,} {engine}" for engine, statuses in summary["runs"].items())
    skipped = sum(statuses.get("skipped", 0) for statuses in summary["runs"].values())
    facts = [
        dates(case.clock),
        counted(len(case.resources), "resource"),
        f"runs: {runs or 'none'}" + f" ({skipped:,} skipped)" * (skipped > 0),
    ]
    if branch := summary.get("branch"):
        facts.append(f"a branch of {branch['parent']} at {arrays.when(case.clock.minute(branch['at']))}")
    subtitle = " · ".join([*facts, "times are EST"])
    return Page(case.name, subtitle, case.about, _tiles(summary), _notices(arrays, summary), clock=case.clock)
