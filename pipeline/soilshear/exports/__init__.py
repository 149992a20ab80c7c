"""Results as a workbook and as AGS4."""
