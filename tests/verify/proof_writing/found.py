from contextlib import contextmanager

from reductions.user_files import rule_named
from verify.checking import Options, RuleSubject, checked, found_again

UNHURRIED = Options(("all-sizes",), effort=6)


def verdict_on(rule):
    subject = RuleSubject(rule_named(rule) if isinstance(rule, str) else rule)
    subject.keeps_proof = True
    verdict = checked(subject, UNHURRIED)
    assert verdict.all_sizes, verdict.why_not_all_sizes
    return subject, verdict


@contextmanager
def found(rule):
    subject, verdict = verdict_on(rule)
    with found_again(subject, UNHURRIED, verdict, writes_out=False) as proof:
        yield subject, proof
