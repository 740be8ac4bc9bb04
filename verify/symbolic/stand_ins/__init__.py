"""Plain Python that both readers read in place of library code.

networkx's own `complement` goes through private dicts and a dispatcher. The one here is four lines of `add_edges_from`
and the like, so a reader that knows those methods needs no model of it.
"""
