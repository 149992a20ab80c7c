"""Inputs that only the papers' relations need."""

from soilshear.vocabulary.columns import Column, number

MATERIAL_EXTRAS: tuple[Column, ...] = (number("repose_deg", 0, 60),)
"""Further columns of materials.csv."""

PRINTED: tuple[Column, ...] = (number("phi_cv_deg", 0, 60),)
"""Columns that a table of reduced results may hold beside the pipeline's own.

They are kept as given, in processed/results/printed.csv.
"""
