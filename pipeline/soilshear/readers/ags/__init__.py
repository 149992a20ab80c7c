"""Failure points in AGS4 files, read as the dictionary of AGS 4.1.1 defines them."""
