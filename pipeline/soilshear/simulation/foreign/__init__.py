"""Simulated tests of known strength, written as some other laboratory would write them.

The words and units here are kept apart from the readers' own, so that the files are a fair test of the readers.
"""
