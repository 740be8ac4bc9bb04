"""Unknown instances and solutions, and making an instance from unknowns."""
