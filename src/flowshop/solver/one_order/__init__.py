"""The search for lines whose machines share one order. docs/solver.md explains it."""
