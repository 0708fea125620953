"""Fitting a replay's offers and forecasts to the day's own prices and output. It is a fit, not a prediction.

`limits` and `shared_limits` ease the estimates that the day refutes, and `operating_point` finds the dispatch nearest
to the observed one. `energy_offers` and `commitment_offers` make that dispatch economic at the observed prices, and
`forecasts` accounts for the DAM's differing from RT. `fitting` takes those steps in turn, `changes` lists the outcome,
and `matched` is the way in.
"""
