"""Measurements of dde beside its peers. `make bench` runs them."""
