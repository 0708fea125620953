"""Times that a program wrote as bare numbers. They place no row, but show when the rows are out of order."""

import re

from timeline.tables.zones import DAY, EST

_DATE = r"(?:19|20)\d\d[01]\d[0-3]\d"
_RUN_TOGETHER = re.compile(rf"{_DATE}[ T_]?([0-2]\d)(?:([0-5]\d)(?:00)?)?|([0-2]\d)([0-5]\d)(?: ?- ?\d{{4}})?")
_UNIX = re.compile(r"(1\d{9})(?:000|\.0+)?")
_PART_OF_A_DAY = re.compile(r"0|1|0?[.,]\d+")


def _minutes(text: str) -> float | None:
    """Past midnight: from 2025062413, 1300-1400, Unix time, or a spreadsheet's 0.541667."""
    if found := _RUN_TOGETHER.fullmatch(text):
        return int(found[1] or found[3]) * 60 + int(found[2] or found[4] or 0)
    if found := _UNIX.fullmatch(text):
        return (int(found[1]) / 60 + EST) % DAY
    return float(text.replace(",", ".")) * DAY if _PART_OF_A_DAY.fullmatch(text) else None


def coded_periods(texts: list[str]) -> list[int] | None:
    """Each cell's hour or interval of the day, if every one is such a time."""
    times = []
    for text in texts:
        if (minutes := _minutes(text)) is None or abs(minutes - 5 * round(minutes / 5)) > 0.1:
            return None
        times.append(round(minutes))
    length = 5 if any(minutes % 60 for minutes in times) else 60
    return [minutes // length for minutes in times] or None
