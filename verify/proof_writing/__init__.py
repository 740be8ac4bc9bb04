"""A rule's proof for all sizes, written out for people.

`sections` goes through the proved statement and makes a `document`, which has three renderings. `notation` turns terms
into its formulas, and `arguments` turns the record of each proof into its sentences. Both ask
the `reasoner` what follows.
"""

from verify.proof_writing.entry import ProveResult as ProveResult, prove as prove, proved as proved
from verify.proof_writing.writing import WrittenProof as WrittenProof, written_proof as written_proof
