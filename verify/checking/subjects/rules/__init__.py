"""A rule as a subject. `judge` decides whether the rule is right on one instance; most of the rest serves it."""
