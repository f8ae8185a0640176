"""Gantt charts, drawn with Matplotlib."""

from flowshop.report.plotting import load_matplotlib

load_matplotlib()
