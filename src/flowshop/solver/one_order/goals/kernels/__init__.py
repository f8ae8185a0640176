"""Compiled code that times one plan at a time, with every rule a run-time flag."""
