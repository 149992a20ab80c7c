"""From a file's bytes to one canonical log a specimen."""
