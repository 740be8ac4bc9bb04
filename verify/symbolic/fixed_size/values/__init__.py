"""The values that the fixed-size reader computes with, and Python's operators on them.

A value without unknowns is Python's own. Otherwise it is a `SymbolicInt` (`numbers`) or a `Compound` (`kinds`):

| Python | Here | Module |
|---|---|---|
| `list`, `tuple`, `range` | `Items`, `Range` | `sequences`, `ranges`, `positions` |
| `set`, `dict` | `Members`, `Table` | `sets`, `tables`, `keys` |
| `nx.Graph`, `nx.DiGraph` | `Network` | `graphs`, `graph_parts`, `graph_views` |
| `Fraction`, f-string, generator | `Ratio`, `Text`, `Stream` | `ratios`, `texts`, `changeable` |
| one of several values | `OneOf` | `merging` |

`operators`, `attributes`, `iteration` and `unpacking` work on all of them. `boundary` turns them into plain values.
"""
