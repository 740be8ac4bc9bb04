"""The five methods of a check: three searches (exhaustive, random, wide) and two provers (symbolic, all-sizes).

Each has `run`, which does one task. All but all-sizes, which is one task, have `plan`, which lists their tasks.
"""
