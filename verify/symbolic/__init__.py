"""Reading Python code on unknown values, and proving things about what was read."""
