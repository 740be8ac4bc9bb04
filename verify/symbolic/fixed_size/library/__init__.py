"""Models of the functions that the fixed-size reader understands without reading them. Importing this registers them.

`models` says how to add one. `networkx_calls` is imported only when the code calls networkx.
"""

from verify.symbolic.fixed_size.library import builtin_calls, iterators, ordering, quantifiers, toolkit_calls, welfare  # noqa: F401
