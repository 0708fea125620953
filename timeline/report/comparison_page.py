"""The page of a comparison."""

from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import DAY, HOUR
from timeline.report import figure as f
from timeline.report.arrays import Arrays
from timeline.report.charts import intervals, money
from timeline.report.charts.commitments import timeline
from timeline.report.headline import audit_notice, dates
from timeline.report.page import Chart, Chooser, Notice, Page, Section, Table, Tile, by_day, chosen
from timeline.report.run_page import TIMELINE_NOTE, Parts
from timeline.report.spans import Row, unit_rows
from timeline.results.wording import amount, instruction_and_fate, titled
from timeline.settlement.markets import ZONAL
from timeline.summaries.comparison import Comparison
from timeline.summaries.intervals import INTERVAL_COLUMNS, NOISE, Interval
from timeline.summaries.profits import LEVELS

MOST_UNITS = 40
_TILES = ("production_cost", "load_payment", "uplift", "rt_price", "starts", "decommitments")
_MEASURES = {
    "profit": ("Profit", "$"),
    "cost": ("Cost", "$"),
    "revenue": ("Revenue", "$"),
    "uplift_paid": ("Uplift paid", "$"),
    "energy_mwh": ("Energy", "MWh"),
    "starts": ("Starts", ""),
}


def _worded(value: float, unit: str, signed: bool = False) -> str:
    text = amount(value, unit, signed)
    if unit[:1] != "$" or pd.isna(value):
        return text
    digits = text.lstrip("+-")
    return f"{text.removesuffix(digits)}${digits}"


def _tile(label: str, row: Any, unit: str) -> Tile:
    if pd.isna(getattr(row, "difference_low", None)):
        levels = f"{_worded(row.a, unit)} to {_worded(row.b, unit)}" + " per MWh" * (unit == "$/MWh")
        return Tile(f"{label}, B - A", _worded(row.difference, unit, True), levels)
    ends = " to ".join(_worded(end, unit, True) for end in (row.difference_low, row.difference_high))
    detail = f"95%: {ends}" + "; may be noise" * (row.verdict == NOISE)
    return Tile(f"{label}, mean B - A", _worded(row.difference_mean, unit, True), detail)


def _tiles(comparison: Comparison) -> list[Tile]:
    totals = comparison.totals.dropna(subset="difference")
    return [
        *(_tile(f"Profit of {row.name}", row, "$") for row in comparison.leading().itertuples()),
        *(_tile(row.label, row, row.unit) for row in totals[totals["quantity"].isin(_TILES)].itertuples()),
    ]


def _profit_chart(rows: pd.DataFrame) -> f.Figure:
    names = [row.name + " *" * row.input_changed for row in rows.itertuples()]
    if "verdict" not in rows:
        return money.amounts(names, rows["difference"].tolist(), "Profit, B - A ($)")
    found = [Interval(*each) for each in rows[INTERVAL_COLUMNS].itertuples(index=False)]
    return intervals.changes(names, found, "Profit, B - A ($): mean and 95% interval")


def _profits(comparison: Comparison) -> Parts:
    moved = {level: rows for level in LEVELS if len(rows := comparison.moved(level))}
    if not moved:
        return
    yield (levels := Chooser("Who gained and who lost, by", list(moved)))
    note = f"Those asked for, those whose input changed (*), then the largest changes; {money.MOST_RESOURCES} at most."
    yield chosen("profit", "", levels, lambda level: _profit_chart(moved[level].head(money.MOST_RESOURCES)), note)
    for level, rows in moved.items():
        header, *cells = comparison.profits_in_words(rows)
        yield Table(f"Profit by {level}, $ ({len(cells):,})", header, cells, folded=len(cells) > 12)


class _Pair:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.sides = {"A": Arrays(comparison.a), "B": Arrays(comparison.b)}
        named = zip(self.sides, comparison.labels, strict=True)
        self.labels = [f"{side}: {label.removesuffix(f' ({side})')}" for side, label in named]
        self.clock, other = (each.clock for each in self.sides.values())
        self.same_days = (self.clock.date, self.clock.days) == (other.date, other.days)

    def timelines(self) -> Parts:
        rows = {side: {row.name: row for row in unit_rows(arrays)} for side, arrays in self.sides.items()}
        names = list(rows["A"] | rows["B"])
        if not names:
            yield "Neither case has a non-quick-start unit."
            return
        both = {side: {name: found.get(name, Row(name)) for name in names} for side, found in rows.items()}
        differing = [name for name in names if both["A"][name].outline() != both["B"][name].outline()]
        options = {f"Those that differ ({len(differing)})": differing} if 0 < len(differing) < len(names) else {}
        options[f"All ({len(names)})"] = names
        yield (units := Chooser("Units", list(options)))
        yield TIMELINE_NOTE if differing else "Every unit's commitments and flags are the same in both."
        for (side, arrays), label in zip(self.sides.items(), self.labels, strict=True):
            figures = [self._timeline(arrays, [both[side][name] for name in shown]) for shown in options.values()]
            yield Chart(f"commitments_{side.lower()}", label, figures, chooser=units)

    def _timeline(self, arrays: Arrays, rows: list[Row]) -> f.Figure | list[f.Figure]:
        clock, parting = arrays.clock, self.comparison.parting
        if not self.same_days:
            return timeline(clock, rows, 0, clock.end)
        at = clock.minute(parting.time) if parting else None
        whole = timeline(clock, rows, max(0, ((at or 0) // HOUR - 1) * HOUR), clock.end, at)
        return by_day(clock, whole, lambda day: timeline(clock, rows, day * DAY, (day + 1) * DAY, at))

    def _lines(self, series: dict[str, f.Array], unit: str) -> f.Figure:
        looks = {"A": (f.SKY, 4.0), "B": (f.INK, 1.5)}
        traces = [
            f.steps(self.clock, values, side, looks[side][0], width=looks[side][1]) for side, values in series.items()
        ]
        return f.over_time(self.clock, traces, unit)

    def prices(self) -> Parts:
        engines = list(dict.fromkeys(self.sides["A"].priced + self.sides["B"].priced))
        if engines and self.same_days:
            yield (markets := Chooser("Ontario Zonal Price in", engines))
            yield chosen("prices", "", markets, self._price)

    def _price(self, engine: str) -> f.Figure:
        return self._lines({side: each.prices[engine].one(ZONAL, "lmp") for side, each in self.sides.items()}, "$/MWh")

    def output(self) -> Parts:
        engine = next((name for name in self.sides["A"].binding if name in self.sides["B"].binding), None)
        if engine is None or not self.same_days:
            return
        names = list(self.sides["A"].units | self.sides["B"].units)
        mw = {side: each.output[engine].some(names) for side, each in self.sides.items()}
        apart = np.abs(np.nan_to_num(mw["A"]) - np.nan_to_num(mw["B"]))
        order = [row for row in np.argsort(-apart.sum(axis=1), kind="stable") if apart[row].max() >= 0.05]
        if not order:
            yield f"Every resource's output in {engine} is the same in both."
            return
        yield (units := Chooser(f"Output in {engine} of", [names[row] for row in order[:MOST_UNITS]]))
        figures = [self._lines({side: mw[side][row] for side in mw}, "MW") for row in order[:MOST_UNITS]]
        yield Chart("output", "", figures, f"The resources that differ, the most first; {MOST_UNITS} at most.", units)

    def differences(self) -> Parts:
        moved = self.comparison.resources.set_index("resource")[[f"{name}_difference" for name in _MEASURES]]
        moved = moved[moved.abs().max(axis=1) >= 0.5].sort_values("profit_difference", key=abs, ascending=False)
        yield Table("Totals", self.comparison.header(), self.comparison.totals_in_words())
        if len(moved):
            units = [unit for _, unit in _MEASURES.values()]
            cells = [
                (name, *(amount(value, unit, True) for value, unit in zip(values, units, strict=True)))
                for name, *values in moved.itertuples()
            ]
            header = ("Resource", *(titled(*measure) for measure in _MEASURES.values()))
            title, note = f"By resource, B - A ({len(cells):,})", "Load's accounts are named demand.<bus>."
            yield Table(title, header, cells, note=note, folded=len(cells) > 12)
        yield from self._instructions()
        if len(inputs := self.comparison.inputs):
            cells = [(row.path, str(row.a), str(row.b)) for row in inputs.itertuples()]
            title = f"How the cases differ ({len(cells):,})"
            yield Table(title, ("Path", "A", "B"), cells, range(0), folded=len(cells) > 12)

    def _instructions(self) -> Parts:
        issued, a = self.comparison.commitments, self.sides["A"]
        issued = issued[issued["resource"].isin(a.units | self.sides["B"].units)]
        rows = [
            (
                row.only_in.upper(),
                a.when(self.clock.minute(row.issued)),
                row.resource,
                instruction_and_fate(self.clock, row),
                row.run,
            )
            for row in issued.itertuples()
        ]
        if rows:
            title = f"Instructions that only one run has ({len(rows):,})"
            yield Table(
                title, ("Only in", "Issued", "Unit", "Instruction", "Run"), rows, range(0), folded=len(rows) > 20
            )


def comparison_page(comparison: Comparison) -> Page:
    pair, (first, *story) = _Pair(comparison), comparison.story()
    verdicts = [audit_notice(each.result.summary, f" of {side}") for side, each in pair.sides.items()]
    troubles = [Notice("warning", warning) for warning in comparison.warnings]
    troubles += [Notice("bad", "These repeats failed, and their pairs are left out.", comparison.failures)] * bool(
        comparison.failures
    )
    parts = [
        ("profit", "Profit", _profits(comparison)),
        ("commitments", "Commitments", pair.timelines()),
        ("differences", "Differences", pair.differences()),
        ("prices", "Prices", pair.prices()),
        ("output", "Output", pair.output()),
    ]
    days = " and ".join(dict.fromkeys(dates(each.clock) for each in pair.sides.values()))
    return Page(
        "Comparison",
        " · ".join([*pair.labels, days, "times are EST"]),
        tiles=_tiles(comparison),
        notices=[Notice("plain", first, story), *troubles, *verdicts],
        sections=[Section(key, title, made) for key, title, each in parts if (made := list(each))],
        clock=pair.clock if pair.same_days else None,
    )
