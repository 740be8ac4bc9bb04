"""Evidence for an answer that can be checked without trusting the solver or the generator that gave it."""

from verify.certificates.confirming import Confirmation as Confirmation, confirm as confirm
from verify.certificates.obstructions import obstructs as obstructs
from verify.certificates.refutations import NoProof as NoProof, write_proof as write_proof
from verify.certificates.shuffles import AllocationShuffle as AllocationShuffle
