"""Counts and amounts as a person would write them, for the screen and the report."""

IN_MWH = ("max_daily_energy", "min_daily_energy", "cascade", "storage_target")
"""The constraints whose violations are energy; the others' are MW."""


def counted(number: int, thing: str, things: str = "") -> str:
    return f"{number:,} {thing if number == 1 else things or thing + 's'}"


def dollars(amount: float) -> str:
    return f"{'-' if round(amount) < 0 else ''}${abs(amount):,.0f}"


def violation_size(amount: float, constraint: str) -> str:
    return f"{f'{amount:,.1f}' if amount >= 1 else f'{amount:.2g}'} {'MWh' if constraint in IN_MWH else 'MW'}"
