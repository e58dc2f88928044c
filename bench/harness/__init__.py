"""Runs the solvers, times them and writes the page."""
