"""The problem, its calendars, and the rules that turn a plan into times."""
