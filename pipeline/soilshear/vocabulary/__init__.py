"""Names, units, tables, findings and settings that every other layer shares."""
