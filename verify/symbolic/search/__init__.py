"""The search for a proof. Nothing here is trusted: what it finds is a `Proof`, which is replayed without it.

`searching` asks z3 for values that break a claim, and answers them with facts, until there are none. `strategies` tries
that on several forms of the claim. `unrolling` goes the other way, and finds an instance on which formulas are true.
"""

from verify.symbolic.search.strategies import Allowance as Allowance, ProofFinder as ProofFinder
from verify.symbolic.search.sum_bounds import Examples as Examples
from verify.symbolic.search.unrolling import (
    NotSettled as NotSettled,
    Tables as Tables,
    values_that_meet as values_that_meet,
)
