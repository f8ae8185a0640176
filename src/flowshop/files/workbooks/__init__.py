"""Workbooks: .xlsx, .xls and .ods in, .xlsx out."""

from flowshop.files.workbooks.read import read_workbook
from flowshop.files.workbooks.template import write_template
from flowshop.files.workbooks.write import write_workbook

__all__ = ["read_workbook", "write_template", "write_workbook"]
