"""Proving a rule or a claim, for every instance of one shape or for all sizes, and checking that against CPython."""

from verify.proving.all_sizes import (
    REACHED_BY_SEARCHES as REACHED_BY_SEARCHES,
    GeneralProof as GeneralProof,
    Variants as Variants,
    has_named_vertices as has_named_vertices,
    prove_all_sizes as prove_all_sizes,
    proving as proving,
    rests_on_names as rests_on_names,
)
from verify.proving.claim_scripts import ClaimScripts as ClaimScripts
from verify.proving.examples import SolvedInstance as SolvedInstance
from verify.proving.queries import Prover as Prover, Query as Query, Side as Side
from verify.proving.rule_queries import rule_queries as rule_queries
from verify.proving.shape_proof import Answer as Answer, ShapeProof as ShapeProof, prove_shape as prove_shape
