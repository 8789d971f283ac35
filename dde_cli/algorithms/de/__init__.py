"""Differential Evolution: the paper's loop, its parameters, and their fit to a problem."""
