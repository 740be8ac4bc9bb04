"""Plain Python that both readers read in place of library code."""
