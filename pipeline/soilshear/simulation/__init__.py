"""Seeded simulated logs with known answers, for the example data, tests and benchmarks."""
