"""Replay of a historical Ontario day from the IESO's public reports.

`ieso.reports.Reports` -> `inputs` (all that a replay may read) -> `expected` -> `entries` -> `building`: a case.
What a replay is scored on goes from `Reports` to `observed` and `summaries.scorecard`, past the case.
Only `matching`, on request, lets it into the case.
"""
