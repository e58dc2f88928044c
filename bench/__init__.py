"""Races infimum against its peers. docs/reference/benchmarks.md gives the method."""
