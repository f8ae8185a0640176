"""Searches for any goal, under caps on the others, on any line in one common order."""
