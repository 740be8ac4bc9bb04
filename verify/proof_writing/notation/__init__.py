"""From terms and values to formulas as a paper would show them. Each formula says just what its term does."""
