"""Checking a results folder by pricing its solutions, and by making its runs again."""
