"""A claim as a subject: the class that users derive from, how it is checked, and how a failure is explained."""
