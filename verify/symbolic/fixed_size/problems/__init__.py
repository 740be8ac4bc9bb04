"""Problems on unknowns.

`choosing` draws an unknown instance, `instances` checks its fields, and `layouts` gives it an unknown solution.
`questions` asks what the problem's definition, or a rule's map, says of that solution.
"""
