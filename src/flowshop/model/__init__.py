"""The problem, its calendars, and the rules that turn a job order into times."""
