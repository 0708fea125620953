"""The summary that closes a run."""

import datetime as dt
import textwrap
from pathlib import Path
from typing import Any

import pandas as pd

from timeline.cli.shared.profit_lines import profit_lines
from timeline.cli.shared.screen import aligned, command, complain, say
from timeline.results.manifest import EVENTS, REPORT, SUMMARY
from timeline.results.wording import counted, dollars, violation_size
from timeline.runs.result import Result
from timeline.summaries.mitigation import mitigation_lines
from timeline.summaries.scorecard import FIT

Summary = dict[str, Any]
_MARGIN = 17
_MOST_LINES = 6
_SHOWN = 0.05  # MWh; less would print as 0.0
_WORDS = {
    "day_ahead": "day-ahead",
    "stand_alone": "stand-alone",
    "start_up": "start-up",
    "speed_no_load": "speed-no-load",
}


def _when(time: str, summary: Summary) -> str:
    moment = dt.datetime.fromisoformat(time)
    same_day = summary["case"]["days"] == 1 and moment.date().isoformat() == summary["case"]["date"]
    return f"{moment:%H:%M}" if same_day else f"{moment:%Y-%m-%d %H:%M}"


def _section(title: str, lines: list[str], colour: str | None = None) -> None:
    for number, line in enumerate(lines):
        say(("" if number else title).ljust(_MARGIN) + line, colour=colour)


def _some(lines: list[str], total: int, where: str) -> list[str]:
    return lines[:_MOST_LINES] + ([f"... and {total - _MOST_LINES:,} more: {where}"] if total > _MOST_LINES else [])


def _by_kind(counts: dict[str, int]) -> str:
    return ", ".join(f"{number:,} {_WORDS.get(kind, kind)}" for kind, number in counts.items())


def _runs(summary: Summary) -> str:
    parts = []
    for engine, statuses in summary["runs"].items():
        unusual = _by_kind({status: number for status, number in statuses.items() if status != "optimal"})
        parts.append(f"{sum(statuses.values()):,} {engine}" + (f" ({unusual})" if unusual else ""))
    return ", ".join(parts)


def _money(summary: Summary) -> None:
    totals = summary["totals"]
    parts = ", ".join(f"{_WORDS.get(name, name)} {dollars(cost)}" for name, cost in summary["costs"].items() if cost)
    fuels = ", ".join(f"{fuel} {mwh:,.0f}" for fuel, mwh in summary["energy_by_fuel"].items())
    if "RT" in summary["runs"]:
        _section("Energy", [f"{totals['energy_mwh']:,.0f} MWh", *textwrap.wrap(fuels, 90)])
    _section("Production cost", [f"{dollars(totals['production_cost'])} as offered", *textwrap.wrap(parts, 90)])
    _section("Load paid", [f"{dollars(totals['load_payment'])} for energy, {dollars(totals['uplift'])} in uplift"])


def _store(name: str, store: dict[str, float]) -> str:
    level, target, miss = store["closing_mwh"], store["target_mwh"], store["largest_miss_mwh"]
    earlier = f"; an earlier day missed by {miss:,.1f}" * (miss > abs(level - target) + _SHOWN)
    return f"{name} closed at {level:,.1f} MWh, for a target of {target:,.1f}{earlier}"


def water_lines(summary: Summary) -> dict[str, list[str]]:
    """By title. A title with no lines is not shown."""
    water, stores = summary["water"], summary["stores"]
    left = [f"{name} {own['unused_mwh']:,.1f}" for name, own in water["limits"].items() if own["unused_mwh"] >= _SHOWN]
    unused = [
        f"{water['unused_mwh']:,.1f} MWh",
        *textwrap.wrap(", ".join(_some(left, len(left), f"see {SUMMARY}")), 90),
    ]
    spilled, overdrawn = (
        sum(own[key] for own in water["cascades"].values()) for key in ("spilled_mwh", "overdrawn_mwh")
    )
    worst_first = sorted(stores, key=lambda name: -stores[name]["largest_miss_mwh"])
    return {
        "Water unused": unused if water["limits"] else [],
        "Cascades": [f"{spilled:,.1f} MWh spilled, {overdrawn:,.1f} overdrawn"] if water["cascades"] else [],
        "Stores": _some([_store(name, stores[name]) for name in worst_first], len(stores), f"see {SUMMARY}"),
    }


def _prices(summary: Summary) -> list[str]:
    rows = [
        (engine, *(f"{price[measure]:,.2f}" for measure in ("mean", "min", "max")))
        for engine, price in summary["prices"].items()
    ]
    return aligned([("$/MWh", "mean", "lowest", "highest"), *rows]) if rows else ["none"]


def _commitments(summary: Summary) -> None:
    totals, instructions = summary["totals"], summary["instructions"]
    issued = f" (instructed: {_by_kind(instructions['START'])})" if "START" in instructions else ""
    unconfirmed = totals["decommitments"] - totals["decommitments_confirmed"]
    _section("DAM commitments", [f"{instructions.get('COMMIT', {}).get('day_ahead', 0):,}"])
    _section("Starts", [f"{totals['starts']:,}{issued}"])
    _section("Extensions", [counted(totals["extensions"], "unit-hour")])
    _section(
        "De-commitments", [f"{totals['decommitments']:,}" + (f" ({unconfirmed} not confirmed)" * (unconfirmed > 0))]
    )
    if "CANCEL" in instructions:
        _section("Cancelled", [counted(sum(instructions["CANCEL"].values()), "instruction")])


def loss_lines(summary: Summary) -> list[str]:
    losses = sorted(summary.get("losses_under_evalsd", {}).items(), key=lambda pair: -pair[1]["loss"])
    lines = [
        f"{name} ran on under EvalSD for {own['hours']:,.1f} h, and lost {dollars(own['loss'])}" for name, own in losses
    ]
    advice = ["RT weighs speed-no-load only for a unit with leaves_at_a_loss: true"] * bool(lines)
    return _some(lines, len(lines), f"see {SUMMARY}") + advice


def _mitigation(summary: Summary) -> list[str]:
    if "mitigation" not in summary:
        return []
    lines = mitigation_lines(summary) or ["no offer failed a conduct test"]
    return [*_some(lines, len(lines), "see the mitigation table"), summary["mitigation"]["note"]]


def _violation(found: dict[str, Any], summary: Summary) -> str:
    periods = counted(found["periods"], "interval" if found["engine"] == "RT" else "hour")
    size, first = violation_size(found["largest"], found["constraint"]), _when(found["first"], summary)
    return f"{found['engine']} {found['constraint']} ({found['name']}): up to {size}, in {periods} from {first}"


def _outside_deadbands(summary: Summary) -> list[str]:
    lines = [
        f"{each['name']} missed its dispatch by up to {each['largest_mw']:,.1f} MW, in "
        f"{counted(each['intervals'], 'interval')} from {_when(each['first'], summary)}"
        for each in summary.get("compliance", ())
    ]
    return _some(lines, len(lines), "see the compliance table")


def _failed_runs(summary: Summary) -> list[str]:
    names = summary["failed_runs"]
    lines = [f"{name}: the solver failed, so it was treated as skipped" for name in names]
    return _some(lines, len(names), "see the runs table")


def _breaches(summary: Summary, out: Path) -> list[str]:
    audit = summary["audit"]
    if not audit or not audit["breaches"]:
        return []
    first = _some(audit["first"], audit["breaches"], command("audit", out))
    return [f"FAILED: {counted(audit['breaches'], 'breach', 'breaches')} of the rules", *first]


def _scorecard(result: Result) -> list[str]:
    titles = {"price": "{} price, $/MWh", "output": "{} output, MW", "online": "{} units on", "station": "stations, MW"}
    rows, notes = [["Scorecard, hourly means", "observed", "simulated", "bias", "error", "yesterday's error"]], []
    card = result.extras["scorecard"]
    for row in card[card["quantity"] != "zone_price"].itertuples():
        digits = 0 if row.unit == "MW" else 1
        values = row.observed, row.simulated, row.bias, row.mae, row.yesterday_mae
        cells = ["-" if pd.isna(value) else f"{value:z,.{digits}f}" for value in values]
        rows.append(["  " + titles[row.quantity].format(row.name), *cells])
        notes.append(row.note if isinstance(row.note, str) else "")
    lines = [f"{line}  {note}".rstrip() for line, note in zip(aligned(rows), ["", *notes], strict=True)]
    lines += _zone_errors(card[card["quantity"] == "zone_price"].dropna(subset="mae"))
    return lines + (_fit(result) if "unmatched" in result.extras else [])


def _fit(result: Result) -> list[str]:
    missed, days = result.extras["unmatched"], result.case.days
    by_name = missed["quantity"].isin(["online", "station"])
    lines = [
        f"{row.name} {row.quantity} in {row.hours}" + f" of {row.date}" * (days > 1)
        for row in missed[~by_name].itertuples()
    ]
    lines = _some(lines, len(lines), "see the unmatched table")
    for quantity, what in ("online", "a gas unit's state"), ("station", "a station's output"):
        if count := int(missed.loc[missed["quantity"] == quantity, "count"].sum()):
            lines.append(f"{what}, {counted(count, 'time')}; see the unmatched table")
    return [
        f"  Every score is {FIT}. The match_changes table lists what was changed.",
        "  Not matched:" + " nothing" * (not lines),
        *(f"    {line}" for line in lines),
    ]


def _zone_errors(zones: pd.DataFrame) -> list[str]:
    by_market: dict[str, list[str]] = {}
    for row in zones.sort_values("mae", kind="stable").itertuples():
        market, zone = str(row.name).split()
        by_market.setdefault(market, []).append(f"{row.mae:,.1f} in {zone}")
    return [
        f"  {market} price error by zone: {' to '.join(dict.fromkeys([errors[0], errors[-1]]))}"
        for market, errors in sorted(by_market.items())
    ]


def show_trouble(result: Result, out: Path) -> None:
    """For --quiet: only the reasons for exit 1."""
    complain(*_failed_runs(result.summary), *(f"Audit: {line}" for line in _breaches(result.summary, out)))


def show_summary(result: Result, out: Path) -> None:
    summary = result.summary
    case = summary["case"]
    span = case["date"] if case["days"] == 1 else f"{case['days']} days from {case['date']}"
    say(f"{case['name']}: {span}, {counted(case['resources'], 'resource')}. Times are EST.", "")
    if branch := summary["branch"]:
        added = counted(branch["events_added"], "change")
        _section("Branch", [f"of {branch['parent']} at {_when(branch['at'], summary)}, with {added}"])
    _section("Runs", [_runs(summary)])
    _section("Failed runs", _failed_runs(summary), "red")
    _money(summary)
    _section("Profit", profit_lines(result))
    _section("Ontario price", _prices(summary))
    _section("Mitigation", _mitigation(summary))
    _commitments(summary)
    _section("At a loss", loss_lines(summary))
    for title, lines in water_lines(summary).items():
        _section(title, lines)
    violations = [_violation(found, summary) for found in summary["violations"]]
    lines = _some(violations, len(violations), "see the violations table")
    _section("Violations", lines or ["none"], "yellow" if lines else None)
    _section("Not compliant", _outside_deadbands(summary), "yellow")
    warnings = [f"{_when(found['market_time'], summary)} {found['message']}" for found in summary["warnings"]]
    _section("Warnings", _some(warnings, len(warnings), f"see {EVENTS}"), "yellow")
    if breaches := _breaches(summary, out):
        _section("Audit", breaches, "red")
    elif summary["audit"]:
        _section("Audit", ["passed: no rule is breached"], "green")
    else:
        _section("Audit", [f"not run; to check: {command('audit', out)}"])
    _section("Note", textwrap.wrap((summary["audit"] or {}).get("note", ""), 90))
    if "scorecard" in result.extras:
        say("", *_scorecard(result))
    say("")
    _section("Results", [str(out)])
    if (out / REPORT).exists():
        _section("Report", [str(out / REPORT)])
