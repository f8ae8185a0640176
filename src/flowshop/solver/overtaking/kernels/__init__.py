"""The compiled loops of the solver for lines with overtaking."""
