"""Changing the files that people keep in a workspace, without losing anything that is in them."""
