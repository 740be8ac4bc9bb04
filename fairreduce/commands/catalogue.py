from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fairreduce.commands import options as shared
from fairreduce.terminal.output import say, say_json, say_table
from reductions.problems.problem import summary_of

if TYPE_CHECKING:
    from reductions import Reduction
    from reductions.problems import Problem


def _problem_json(problem: type[Problem]) -> dict[str, Any]:
    from reductions import all_rules

    return {
        "id": problem.id,
        "class": problem.__name__,
        "description": summary_of(problem),
        "fields": [name for name, field in problem.fields.items() if not field.optional],
        "optional_fields": [name for name, field in problem.fields.items() if field.optional],
        "shape": list(problem.dimensions()),
        "rules_from": [rule.id for rule in all_rules() if rule.source is problem],
        "rules_to": [rule.id for rule in all_rules() if rule.target is problem],
    }


def _rule_json(rule: Reduction[Any, Any]) -> dict[str, Any]:
    from reductions.explanation import proof_of
    from reductions.promises import promise_of

    return {
        "id": rule.id,
        "source": rule.source.id,
        "target": rule.target.id,
        "description": proof_of(rule).idea,
        "citation": rule.citation,
        "hypotheses": [name for step in rule.steps for name in step.hypotheses],
        "size": dict(rule.size),
        "keeps": list(rule.keeps),
        "promise": promise.text(rule.target) if (promise := promise_of(rule)) else None,
    }


def list_all(as_json: shared.Json = False) -> None:
    """List the problems, rules and solvers."""
    from reductions import all_rules
    from reductions.problems import BUILT_IN
    from verify.runtime import SOLVER_NAMES

    if as_json:
        problems, rules = list(map(_problem_json, BUILT_IN.values())), list(map(_rule_json, all_rules()))
        say_json({"problems": problems, "rules": rules, "solvers": list(SOLVER_NAMES)})
        return
    say("Problems", *(f"  {id:28}{summary_of(problem)}" for id, problem in BUILT_IN.items()))
    say("", "Rules", *(f"  {rule.id:49}{rule.citation}" for rule in all_rules()))
    say("", "Solvers", f"  {', '.join(SOLVER_NAMES)}")


def _say_facts(facts: dict[str, Any]) -> None:
    for key, value in facts.items():
        lines = [f"{name} ≤ {bound}" for name, bound in value.items()] if isinstance(value, dict) else value or []
        for index, line in enumerate([lines] if isinstance(lines, str) else lines):
            if line:
                say(f"  {key.replace('_', ' ') if index == 0 else '':17}{line}")


def show(
    id: Annotated[str, typer.Argument(metavar="ID", help="A problem, a rule, or your FILE.py.")],
    as_json: shared.Json = False,
) -> None:
    """Describe a problem or a rule, with an example."""
    from reductions import InputError, all_rules
    from reductions.catalogue import example_of, standard_id
    from reductions.explanation import proof_of
    from reductions.problems import BUILT_IN
    from reductions.user_files import names_file, rule_named
    from reductions.wording import suggestion
    from verify.checking import field_lines

    known = [*BUILT_IN, *(rule.id for rule in all_rules())]
    id = standard_id(id, known)
    if id not in known and not names_file(id) and ">>" not in id:
        raise InputError(f"there is no problem or rule {id!r}; {suggestion(id, known)}")
    proof: list[str] = []
    if id in BUILT_IN:
        from verify.generation import families_of

        families = [f"{family.name} ({', '.join(family.answers)})" for family in families_of(id)]
        facts: dict[str, Any] = _problem_json(BUILT_IN[id]) | {"families": families}
        facts["solution"] = example_of(BUILT_IN[id]).space().form
        examples = {"example": example_of(BUILT_IN[id])}
    else:
        with shared.users_output_aside():
            rule = rule_named(id)
            examples = (
                {} if rule.example is None else {"example": rule.example, "becomes": rule.construct(rule.example)}
            )
        facts, proof = _rule_json(rule), proof_of(rule).paragraphs
    if as_json:
        say_json(facts | {key: instance.to_json() for key, instance in examples.items()})
        return
    say(facts.pop("id"))
    for paragraph in [facts.pop("description"), *proof]:
        say(textwrap.fill(paragraph, 110, initial_indent="  ", subsequent_indent="  "), "")
    _say_facts(facts | {key: field_lines(instance) for key, instance in examples.items()})


def path(
    start: Annotated[str, typer.Argument(metavar="FROM")],
    end: Annotated[str, typer.Argument(metavar="TO")],
    as_json: shared.Json = False,
) -> None:
    """Show a shortest chain of rules, with its hypotheses and its composed size bound."""
    from reductions.graph import paths

    found = paths(start, end)
    # A chain without hypotheses is right for every instance; `reduce --to` decides instance by instance.
    best = next((chain for chain in found if not any(step.hypotheses for step in chain.steps)), found[0])
    facts = {"rules": [step.id for step in best.steps]} | {key: _rule_json(best)[key] for key in ("hypotheses", "size")}
    if as_json:
        say_json(facts | {"alternatives": [[step.id for step in other.steps] for other in found if other is not best]})
        return
    say(" → ".join([best.source.id, *(step.target.id for step in best.steps)]))
    others = [other.id for other in found if other is not best]
    _say_facts(facts | {"other chains": others[:3] + ([f"and {len(others) - 3} more"] if len(others) > 3 else [])})


def table(as_json: shared.Json = False) -> None:
    """Print the paper's Table 1, with the chain behind each cell."""
    from reductions.complexity import MODELS, complexity_rows

    rows = complexity_rows()
    cells = [cell for row in rows.values() for cell in row]
    if as_json:
        say_json([cell.to_json() for cell in cells])
        return
    say_table(["", *MODELS], ([title, *(cell.short for cell in row)] for title, row in rows.items()))
    say("", "* is a question mark in the paper. P is cited there, and not checked here.")
    for cell in cells:
        if cell.chain:
            say("", f"{cell.problem}, {cell.restriction}")
            say(*(f"  {step.id:46}{'; '.join(step.keeps)}" for step in cell.chain.steps))
