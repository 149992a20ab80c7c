"""Despiking, offsets, smoothing, and telling what kind of loading a log records."""
