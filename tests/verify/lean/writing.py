import math
import shutil

import pytest

from reductions import Reduction
from reductions.problems import Partition, SubsetSum
from reductions.user_files import rule_named
from verify.checking import RuleSubject
from verify.checking.methods.all_sizes_method import variants_of
from verify.lean import lean_text
from verify.proving.all_sizes import proving
from verify.runtime import Deadline

needs_lean = pytest.mark.skipif(not shutil.which("lean"), reason="Lean is not on PATH")


class Doubling(Reduction[Partition, SubsetSum]):
    def construct(self, source):
        return SubsetSum(numbers=[2 * a for a in source.numbers], target=sum(source.numbers))


def file_of(rule):
    """The Lean file of a rule that the prover proves, without the searches and with no limit on time."""
    subject = RuleSubject(rule_named(rule) if isinstance(rule, str) else rule())
    with proving(subject, variants_of(subject, 0), Deadline(), math.inf, False) as (outcome, found):
        assert found, outcome.note
        return lean_text(found.trimmed(Deadline()), subject.rule, variants_of(subject, 0)[0][1], Deadline(), 8e6)
