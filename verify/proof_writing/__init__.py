"""A rule's proof for all sizes, written out for people."""

from verify.proof_writing.entry import ProveResult as ProveResult, prove as prove
