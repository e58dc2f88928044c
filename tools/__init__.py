"""Scripts for set-up, lint, synthesis and the manual's pictures."""
