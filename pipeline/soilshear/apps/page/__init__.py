"""The local page of `soilshear serve`: a thin layer over the workspace's files."""
