"""Facts, and records of proofs."""
