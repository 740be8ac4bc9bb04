"""Instances as input for other solvers, and their models back."""
