"""What participants are taken to expect of a day. None of it needs a solver, so `timeline calibrate` can fit it."""
