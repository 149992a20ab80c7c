"""Soil mechanics as pure functions on arrays."""
