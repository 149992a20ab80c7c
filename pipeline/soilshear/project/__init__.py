"""A workspace: its files, its caches and its DVC pipeline."""
