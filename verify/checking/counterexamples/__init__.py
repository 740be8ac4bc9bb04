"""What happens to a failure once it is found: it is replayed, shrunk, blamed on one part of the rule, and worded."""
