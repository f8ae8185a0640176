"""Gantt charts, drawn with Matplotlib."""
