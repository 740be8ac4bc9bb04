"""The values of the all-sizes reader, and what Python's operations do with them.

A list of unknown length is held as a description of its items, much like a comprehension:

    [2 * x for x in numbers if x > 0]     one item 2·numbers(i) for each i < n with numbers(i) > 0
    len(that list)                        Σ i < n: (1 if numbers(i) > 0 else 0)

In the examples of these modules, `numbers` is a list of the source, n is its length, and numbers(i) its item at i.
Start with `kinds`, which defines the values, and `blocks`, which turns questions about items into formulas.
"""
