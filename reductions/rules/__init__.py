"""The built-in rules, one construction a file. `reductions.catalogue` finds them here."""
