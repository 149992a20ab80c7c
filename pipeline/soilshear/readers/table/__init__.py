"""The generic reader: a log in delimited text or in a workbook's sheet."""
