"""The one reader of tables as people save them: CSV in any common encoding and dialect, and workbooks.

    table = read_table(path, expect=["Date", "Hour"])
    table.dates("Date"), table.numbers("Ontario Demand"), table.text("Generator")

Whatever has two meanings raises an `InputError` that names the row, the column and the cause.
"""

from timeline.tables.opening import read_table
from timeline.tables.table import Table

__all__ = ["Table", "read_table"]
