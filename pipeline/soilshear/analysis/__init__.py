"""From logs to results: curves, values per specimen, QA rules and fits per group."""
