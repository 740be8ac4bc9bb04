"""The front end of both readers."""
