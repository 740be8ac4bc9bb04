"""Models of the functions that are understood without being read. Importing this registers them."""

from verify.symbolic.fixed_size.library import builtin_calls, iterators, ordering, quantifiers, toolkit_calls, welfare  # noqa: F401
