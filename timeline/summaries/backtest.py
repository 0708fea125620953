"""A study's scorecard in words: a row for each period, and a column for each of the main quantities."""

import pandas as pd

from timeline.summaries.study import Cells, StudyResult

_MAIN = {
    ("price", "DAM"): "DAM $/MWh",
    ("price", "RT"): "RT $/MWh",
    ("output", "gas"): "Gas MW",
    ("output", "hydro"): "Hydro MW",
    ("online", "gas"): "Gas units",
}
LEGEND = "Hourly mean absolute error; in brackets, that of guessing the day before."


def _figure(value: float, quantity: str, sign: str = "") -> str:
    return "-" if pd.isna(value) else f"{value:{sign}z,.{0 if quantity == 'output' else 1}f}"


def _cell(row: dict[str, float], quantity: str, measure: str) -> str:
    text = _figure(row[measure], quantity, "+" * (measure == "bias"))
    return text + f" ({_figure(row['yesterday_mae'], quantity)})" * (measure == "mae" and text != "-")


def scores_in_words(study: StudyResult, rows: pd.DataFrame) -> Cells:
    """Some rows of `scorecard`. Those for all days bring their bias and their observed mean."""
    several, cells = len(study.means) > 1, []
    for (period, name), group in rows.groupby([rows["period"], study.names(rows)], sort=False):
        found = {(row["quantity"], row["name"]): row for row in group.to_dict("records")}
        for measure in ("mae", "bias", "observed") if period == "all" else ("mae",):
            figures = [_cell(found[key], key[0], measure) if key in found else "-" for key in _MAIN]
            labels = (period, *[name] * several, str(group["days"].max()))
            cells.append((*(labels if measure == "mae" else (f"  {measure}", *[""] * (1 + several))), *figures))
    return [("Period", *["Variant"] * several, "Days", *_MAIN.values()), *cells]


def score_notes(study: StudyResult, rows: pd.DataFrame) -> list[str]:
    """What the scorecards say of their main figures, such as that they are a fit."""
    notes: dict[str, dict[str, dict[str, None]]] = {}
    rows = rows[rows["by"] == "all"]
    for name, row in zip(study.names(rows), rows.to_dict("records"), strict=True):
        if title := _MAIN.get((row["quantity"], row["name"])):
            for note in filter(None, row["note"].split("; ")):
                on = notes.setdefault(note, {"names": {}, "titles": {}})
                on["names"][name] = on["titles"][title] = None
    sizes = {"names": len(set(study.names(rows))), "titles": len(_MAIN)}
    return [
        ": ".join([*(", ".join(some) for key, some in on.items() if len(some) < sizes[key]), note]) + "."
        for note, on in notes.items()
    ]
