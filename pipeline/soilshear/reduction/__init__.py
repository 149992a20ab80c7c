"""The one path from a test record to its results, and from all results to the fits."""
