"""Results for clients: a workbook and an AGS4 file."""
