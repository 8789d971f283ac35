"""Choosing a variant's parameters by racing candidates on training instances."""
