"""Numbers as people write them: decimal commas, thousands separators, currency signs."""

import re
from collections.abc import Iterable

from timeline.tables.grid import Cell, Percent

_SPACES = " \u00a0\u202f\u2009'\u2019"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<group>[{thousands}{_SPACES}])\d{{3}}(?:(?P=group)\d{{3}})*|\d+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_FORMS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_ACCOUNTANTS_ZERO = re.compile(r"\$\s*[-\u2013\u2014]|[-\u2013\u2014]\s*\$")
_BARE = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}


def read_number(text: str, decimal: str) -> float | None:
    """The value of a cell given the decimal mark; None if it is no number written that way."""
    if not _FORMS[decimal].fullmatch(text):
        if _ACCOUNTANTS_ZERO.fullmatch(text):
            return 0.0
        text = re.sub(r"\s*\$\s*", "", text.replace("\u2212", "-").replace("\u2013", "-").removeprefix("'"), count=1)
        if text.startswith("(") and text.endswith(")"):  # an accountant's minus
            text = "-" + text[1:-1].strip()
        if not _FORMS[decimal].fullmatch(text):
            return None
    return float(text.translate(_BARE[decimal]))


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or any(read_number(cell, decimal) is not None for decimal in _FORMS)


def is_percent(cell: Cell) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and cell.endswith("%") and is_number(cell[:-1].strip()))


def marks_shown(cells: Iterable[Cell]) -> dict[str, str]:
    """The decimal marks that cells prove, each with an example: 1,5 and 1.234,5 prove a comma, 1,234 nothing."""
    shown: dict[str, str] = {}
    for cell in dict.fromkeys(cells):
        cell = cell.rstrip("% \u00a0\u202f") if isinstance(cell, str) else cell
        if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in shown)):
            fitting = [decimal for decimal in _FORMS if read_number(cell, decimal) is not None]
            if len(fitting) == 1:
                shown.setdefault(fitting[0], cell)
    return shown
