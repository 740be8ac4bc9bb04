"""The values that this reader computes with, and the operations on them."""
