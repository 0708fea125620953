"""The IESO's public reports: fetched, read and repaired. Nothing here knows how we model the market."""
