"""The solver for lines with overtaking: a sequence for each machine. See docs/overtaking.md."""
