"""The search for any line and objective. docs/solver.md explains it."""
