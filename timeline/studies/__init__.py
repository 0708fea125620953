"""Many variants or days, run on Dask into one table."""
