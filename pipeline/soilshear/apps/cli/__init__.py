"""The soilshear command."""
