"""The lemmas by which built-in rules are proved for all sizes. Each file holds a base class of some rules."""
