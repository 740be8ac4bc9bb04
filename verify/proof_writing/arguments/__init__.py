"""From the record of a proof to an argument that can be read.

The record lists facts in no order. `inferences` turns each into "if this, then that", `ordering` finds an order
in which each follows from those before it, and `telling` puts that into words. z3 confirms each step.
"""
