"""Builds the accelerator for a board: its bitstream, and the source of its simulation."""
