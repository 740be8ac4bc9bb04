"""Proving a rule or claim for every instance of a shape."""

from verify.proving.all_sizes import prove_all_sizes as prove_all_sizes
from verify.proving.claim_guarantee import ClaimGuarantee as ClaimGuarantee
from verify.proving.guarantee import Guarantee as Guarantee
from verify.proving.obligations import Obligation as Obligation, Prover as Prover, Side as Side
from verify.proving.rule_obligations import rule_obligations as rule_obligations
from verify.proving.shape_proof import Answer as Answer, ShapeProof as ShapeProof, prove_shape as prove_shape
