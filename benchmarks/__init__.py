"""Timings of the solvers and the dashboard. Run them with `make bench`."""
