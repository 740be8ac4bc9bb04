"""A check is a list of tasks. Which tasks, and what each draws, depends on the subject and the options alone.

So they can run in any order and on any machine. Each gives a `Tally`, and the tallies together give the verdict.
"""
