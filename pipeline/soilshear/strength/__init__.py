"""Fits through the strength points of many specimens."""
