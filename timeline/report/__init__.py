"""Reports: one HTML file that works offline, for a run, a comparison or a study; and the same charts for Python."""

import os

from timeline.report.arrays import Arrays
from timeline.report.comparison_page import comparison_page
from timeline.report.headline import headline
from timeline.report.page import Notice, fragment, write_page
from timeline.report.plots import Plots, chart_names
from timeline.report.run_page import run_page
from timeline.report.study_page import study_page
from timeline.results.columns import COLUMNS
from timeline.results.result_tables import SETTLEMENT_TABLES
from timeline.summaries.comparison import Comparison
from timeline.summaries.study import StudyResult
from timeline.summaries.summary import Summarised

__all__ = ["Plots", "notebook_html", "write_comparison_report", "write_report", "write_study_report"]


def write_report(result: Summarised, path: str | os.PathLike[str]) -> None:
    """The audit's verdict is the one in `result.summary`; this does not audit."""
    write_page(run_page(Arrays(result)), path)


def write_comparison_report(comparison: Comparison, path: str | os.PathLike[str]) -> None:
    write_page(comparison_page(comparison), path)


def write_study_report(study: StudyResult, path: str | os.PathLike[str]) -> None:
    write_page(study_page(study), path)


def notebook_html(result: Summarised) -> str:
    """The report's top, and what there is to look at next."""
    page = headline(Arrays(result))
    tables = [f".{name} ({len(result.rows(name)):,})" for name in (*COLUMNS, *SETTLEMENT_TABLES)]
    tables += [f".extras[{name!r}] ({len(table):,})" for name, table in result.extras.items()]
    charts = [name for name in chart_names() if "observed" in result.extras or name not in ("observed", "online")]
    page.notices += [
        Notice("plain", "Tables (rows)", [", ".join(tables)]),
        Notice("plain", "Charts", [", ".join(f".plot.{name}()" for name in charts)]),
    ]
    return fragment(page)
