"""The six pipeline stages. Each loads, calls and saves."""
