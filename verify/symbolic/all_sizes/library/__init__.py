"""The functions and methods of Python and networkx that this reader knows. Importing this registers them.

    sum(x for x in numbers if x > 0)      Σ i < n: (numbers(i) if numbers(i) > 0 else 0)

There are two ways to teach it another:

- If a few lines of Python that is already read do the same, write them in `plain` and list them in `stand_ins`.
- Otherwise write a model, which takes values and gives a value. `registry` shows one. It goes with its like:

    builtin_calls       range, len, sum, list, isinstance, ...
    iterators           enumerate, zip, map, next, and itertools
    ordering            sorted, min, max
    module_calls        math, operator, functools, fractions, collections, and this toolkit
    methods             of lists, sets, dicts and numbers
    text_methods        of strings
    graph_methods       of networkx graphs

The fuzzer in tests/fuzzing compares both kinds with CPython, once its programs use the function.
"""

from verify.symbolic.all_sizes.library import (  # noqa: F401
    builtin_calls,
    cycles,
    graph_methods,
    iterators,
    methods,
    module_calls,
    ordering,
    text_methods,
)
