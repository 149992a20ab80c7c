"""Files on disk: whole-or-nothing writes, tables, and the per-file cache."""
