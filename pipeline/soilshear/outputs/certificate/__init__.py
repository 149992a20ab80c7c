"""A set's certificate, as a PDF."""
