"""Despiking, offsets, smoothing, and telling what kind of loading a log records.

Throughout, `travel` is the shear displacement in mm or the axial strain in per cent, one value for each reading.
"""
