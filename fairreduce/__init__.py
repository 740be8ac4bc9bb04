"""The command line and the pages. The library is in the packages `reductions`, `verify` and `gadgets`."""

__all__: list[str] = []
