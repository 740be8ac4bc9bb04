"""Running many tasks: here, in several processes, or on a cluster."""
