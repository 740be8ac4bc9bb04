"""Exact solvers behind one interface. `verify.solving` chooses and runs them."""
