"""The ways in which people run soilshear."""
