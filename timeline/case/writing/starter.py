"""The case that `timeline init` writes."""

import csv
import io
import re
from pathlib import Path

from timeline import bundled
from timeline.errors import InputError

WORKBOOK = "tables.xlsx"


def _workbook(tables: dict[str, str]) -> bytes:
    import xlsxwriter

    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True, "strings_to_numbers": True}) as book:
        bold = book.add_format({"bold": True})
        for name, text in tables.items():
            sheet = book.add_worksheet(Path(name).stem)
            for row, cells in enumerate(csv.reader(text.splitlines())):
                sheet.write_row(row, 0, map(_in_workbook_cell, cells), None if row else bold)
            sheet.freeze_panes(1, 1)
            sheet.autofit()
    return data.getvalue()


def _in_workbook(text: str) -> str:
    return re.sub(r"file: (\w+)\.csv", rf"file: {WORKBOOK}, sheet: \1", text)


def _in_workbook_cell(cell: str) -> str:
    return _in_workbook(f"{{file: {cell}}}") if cell.endswith(".csv") else cell


def write_starter(folder: Path, workbook: bool = False) -> list[Path]:
    """Write a commented case and its tables. Nothing is written if that would replace a file."""
    starter = bundled.folder() / "starter"
    case = (starter / "case.yaml").read_text(encoding="utf-8")
    tables = {path.name: path.read_text(encoding="utf-8") for path in sorted(starter.glob("*.csv"))}
    if workbook:
        files = {"case.yaml": _in_workbook(case).encode(), WORKBOOK: _workbook(tables)}
    else:
        files = {name: text.encode() for name, text in {"case.yaml": case, **tables}.items()}
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: it is a file; name a folder")
    if there := [name for name in files if (folder / name).exists() or (folder / name).is_symlink()]:
        raise InputError(f"{folder}: it already holds {', '.join(there)}; name another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return [folder / name for name in files]
