"""The test methods, a module each, and what those on one apparatus share."""
