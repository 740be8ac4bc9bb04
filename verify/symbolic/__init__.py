"""Running plain Python on unknowns, and asking z3 about the result."""
