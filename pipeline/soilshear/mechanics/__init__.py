"""The formulas of soil mechanics that soilshear calculates with. docs/mechanics.md lists them and their sources.

Each docstring gives the equation, its symbols and units, its source and a worked example. A formula that applies
along a curve takes floats or numpy arrays, and returns the kind that it was given.
"""

from soilshear.mechanics import consolidation, curved_envelope, hyperbola, mohr_circle, phases, shear_box, triaxial

__all__ = ["consolidation", "curved_envelope", "hyperbola", "mohr_circle", "phases", "shear_box", "triaxial"]
