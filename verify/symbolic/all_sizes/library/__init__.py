"""The functions and methods of Python and networkx that this reader knows."""
