"""The sections of a written proof: the problems, the construction and the theorem, its cases, and the size."""
