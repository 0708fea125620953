"""Replay of a historical Ontario day from the IESO's public reports.

files -> `reports.Reports` -> `evidence.Day` (all that a replay may read) -> `outlook.Outlook` -> `building` -> a case.
What a replay is scored on goes from `Reports` to `observed` and `scorecard`, past the case.
"""
