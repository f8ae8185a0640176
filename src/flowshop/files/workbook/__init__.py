"""Workbooks: .xlsx, .xls and .ods in, .xlsx out."""

from flowshop.files.workbook.read import read_workbook
from flowshop.files.workbook.template import write_template
from flowshop.files.workbook.write import write_workbook

__all__ = ["read_workbook", "write_template", "write_workbook"]
