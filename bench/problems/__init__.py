"""Finds the public problems and generates the seeded ones."""
