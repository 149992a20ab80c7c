"""The DVC stages. Each loads, calls and saves."""
