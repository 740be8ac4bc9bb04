"""Pictures of instances, of the catalogue and of measurements."""
