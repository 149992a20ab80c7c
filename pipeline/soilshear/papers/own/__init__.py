"""A researcher's own relation: its file, its formula, and the declaration that the fitting machinery takes."""
