"""Running statements, expressions and calls."""
