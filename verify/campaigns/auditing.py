"""The audit: finding statements of the paper, or a user's claims, by name, and checking them on any workers."""

from __future__ import annotations

import inspect
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from reductions import catalogue
from reductions.errors import InputError
from reductions.problems import Problem
from reductions.problems.problem import values_of
from reductions.user_files import load_file, names_file, split_reference
from reductions.wording import suggestion
from verify.campaigns.audit_result import AuditResult
from verify.campaigns.checking import check_all
from verify.campaigns.recipes import Recipe, loading, text_of
from verify.checking import (
    DEFAULT_COUNT,
    SWEEP_EFFORT,
    CheckResult,
    Claim,
    Options,
    Subject,
    check_instance,
)
from verify.checking.subjects.claims.claim import About
from verify.paper import PaperStatement, Test, algorithms, hardness, models, properties
from verify.workers import Progress, Workers

PAPER = [*models.STATEMENTS, *properties.STATEMENTS, *hardness.STATEMENTS, *algorithms.STATEMENTS]


class Entry(NamedTuple):
    """A statement, with the reference by which a worker finds it and the text of the user's file, if there is one."""

    statement: PaperStatement
    reference: str
    text: str | None = None


@dataclass(frozen=True)
class TestRecipe(Recipe):
    variant: str = "printed"
    position: int = 0
    test: Test | None = field(default=None, hash=False)
    """The test itself, where it has no name to be found by."""

    def load(self) -> Subject:
        if self.test:
            return self.test.subject()
        entries = (entry for entry in statements_named(self.reference, self.text))
        statement = next(entry.statement for entry in entries if entry.statement.variant == self.variant)
        subject = statement.tests[self.position].subject()
        subject.id = statement.id
        return subject


def own_statement(claim: Claim[About] | type[Claim[About]], reference: str = "", text: str | None = None) -> Entry:
    """A user's claim as a statement of the audit."""
    claim = claim() if isinstance(claim, type) else claim
    if not isinstance(claim, Claim) or not hasattr(claim, "problem"):
        raise InputError(f"{type(claim).__name__} must derive from Claim[Problem], with a problem class")
    says = " ".join(inspect.cleandoc(vars(type(claim)).get("__doc__") or "").split())
    return Entry(PaperStatement(claim.id, says, [Test(claim, left_out=frozenset())]), reference, text)


def statements_named(reference: str | None, text: str | None = None) -> list[Entry]:
    """The whole paper, the rows with one id, or the claims in `FILE.py` or `FILE.py:Name`."""
    if reference is not None and names_file(reference):
        return _users_statements(reference, text_of(reference) if text is None else text)
    wanted = reference and re.sub(r"(?<=[a-z])[ _-]*(?=\d)", "-", reference.lower())
    found = [Entry(statement, statement.id) for statement in PAPER if wanted in (None, statement.id)]
    if not found:
        raise InputError(f"the audit has no statement {reference!r}; {suggestion(wanted or '', {s.id for s in PAPER})}")
    return found


def _users_statements(reference: str, text: str | None) -> list[Entry]:
    path, wanted = split_reference(reference)
    with loading(path):
        module = load_file(path, text).module
    classes = {name: v for name, v in vars(module).items() if isinstance(v, type) and issubclass(v, Claim)}
    own = {name: cls for name, cls in classes.items() if cls.__module__ == module.__name__ and wanted in (None, name)}
    if not own:
        raise InputError(f"{reference} defines no claim; a claim is a class that derives from Claim[Problem]")
    return [own_statement(cls, f"{path}:{name}", text) for name, cls in own.items()]


def _recipes(entry: Entry) -> list[tuple[TestRecipe, Test]]:
    variant, tests = entry.statement.variant, enumerate(entry.statement.tests)
    return [
        (TestRecipe(entry.reference, entry.text, variant, i, None if entry.reference else test), test)
        for i, test in tests
    ]


def audit_all(
    entries: Sequence[Entry], options: Options, workers: Workers, progress: Progress, known: Sequence[CheckResult] = ()
) -> list[AuditResult]:
    """A verdict on each entry. `known` are verdicts on built-in rules, which are then not checked again."""
    by_rule = {result.rule: result for result in known}

    def options_for(entry: Entry, test: Test) -> Options:
        own = replace(options, methods=tuple(m for m in test.methods if m in options.methods) or test.methods)
        # A short search could miss a counterexample that is known to exist, and would then say "holds".
        is_hunted = options.is_sweep and entry.statement.recorded == "refuted"
        return (
            replace(own, effort=max(own.effort, SWEEP_EFFORT), count=max(own.count, DEFAULT_COUNT))
            if is_hunted
            else own
        )

    def is_known(test: Test) -> bool:
        return test.instance is None and test.about.id in by_rule and test.about is catalogue.rule(test.about.id)

    parts = [_recipes(entry) for entry in entries]
    searched = [
        (recipe, options_for(entry, test))
        for entry, part in zip(entries, parts)
        for recipe, test in part
        if test.instance is None and not is_known(test)
    ]
    found = iter(check_all(searched, workers, progress))

    def result(recipe: Recipe, test: Test) -> CheckResult:
        if test.instance is not None:
            return check_instance(recipe.subject(), test.instance, options)
        return by_rule[test.about.id] if is_known(test) else next(found)

    return [_combined(entry.statement, [result(*pair) for pair in part]) for entry, part in zip(entries, parts)]


def problems_of(entries: Sequence[Entry]) -> list[type[Problem]]:
    return [recipe.subject().problem for entry in entries for recipe, _ in _recipes(entry)]


def audit_instance(entries: Sequence[Entry], instance: Problem, options: Options) -> list[AuditResult]:
    """The verdict of each statement that speaks of this instance, on it alone."""
    audited = []
    for entry in entries:
        subjects = [recipe.subject() for recipe, _ in _recipes(entry)]
        fitting = [subject for subject in subjects if subject.problem.id == instance.id and subject.admits(instance)]
        if results := [check_instance(s, s.problem(**values_of(instance)), options) for s in fitting]:
            audited.append(replace(_combined(entry.statement, results), recorded="holds"))
    if not audited:
        raise InputError(f"no chosen statement speaks of this instance of {instance.id}, or it breaks their hypotheses")
    return audited


def _combined(statement: PaperStatement, results: Sequence[CheckResult]) -> AuditResult:
    worst = min(results, key=lambda result: ("refuted", "undecided", "holds").index(result.verdict))
    return AuditResult(
        id=statement.id,
        variant=statement.variant,
        statement=statement.says,
        hypotheses=tuple(dict.fromkeys(name for test in statement.tests for name in test.hypotheses)),
        verdict=worst.verdict,
        recorded=statement.recorded,
        counterexample=worst.counterexample,
        coverage=tuple(entry for result in results for entry in result.coverage),
        remark=statement.remark,
        reason=worst.reason,
        all_sizes=all(result.all_sizes for result in results),
        warnings=tuple(dict.fromkeys(warning for result in results for warning in result.warnings)),
    )


def audit(
    *claims: str | Claim[Any] | type[Claim[Any]], seed: int = 0, count: int = DEFAULT_COUNT, effort: float = 1
) -> list[AuditResult]:
    """Check statements of the paper by id, or claims of your own. With no argument, the whole paper."""
    chosen = [statements_named(claim) if isinstance(claim, str) else [own_statement(claim)] for claim in claims]
    statements = [entry for entries in chosen or [statements_named(None)] for entry in entries]
    options = Options(seed=seed, count=count, effort=effort if claims else effort * SWEEP_EFFORT)
    return audit_all(statements, options, Workers(), lambda *_: None)
