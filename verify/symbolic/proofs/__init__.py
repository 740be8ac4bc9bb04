"""What a proof for all sizes is, and all that it takes on trust.

A `Proof` lists the assumptions, named facts and smaller proofs from which its claim follows without any reasoning about
quantifiers. `replay` has z3 confirm that, step by step. Every fact stands in `facts`.
"""

from verify.symbolic.proofs import facts as facts
from verify.symbolic.proofs.records import BadFact as BadFact, Fact as Fact, Proof as Proof
from verify.symbolic.proofs.replaying import (
    BadProof as BadProof,
    query_of as query_of,
    replay as replay,
    trimmed as trimmed,
)
