"""Discrete Differential Evolution."""
