"""Strength parameters from raw direct shear and triaxial logs."""
