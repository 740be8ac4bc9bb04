"""The evaluator for all sizes: it reads the forms of `syntax`, summarises loops, and refuses what it cannot read."""
