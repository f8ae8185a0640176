"""The plan as a workbook for the shop floor."""
