"""The child process of `grading`. It loads and checks one submission, and writes the grade to a file as JSON."""

import json
import os
import sys
from pathlib import Path

from reductions import catalogue
from reductions.errors import InputError
from reductions.formats.json_types import JsonObject
from reductions.limits import long_integers
from reductions.user_files import load_file
from verify.campaigns.grading import Assignment
from verify.checking import BLAME, check


def _set_limits(assignment: Assignment) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (assignment.megabytes << 20,) * 2)
        # Should the grader itself be killed, a loop here still ends.
        resource.setrlimit(resource.RLIMIT_CPU, (int(2 * assignment.seconds) + 5,) * 2)


def _grade(file: str, assignment: Assignment) -> JsonObject:
    ends = catalogue.problem(assignment.source), catalogue.problem(assignment.target)
    rules = [rule for rule in load_file(file).rules.values() if (rule.source, rule.target) == ends]
    if len(rules) != 1:
        raise InputError(f"the file has {len(rules)} rules from {assignment.source} to {assignment.target}, not one")
    (rule,) = rules
    if hypotheses := [name for step in rule.steps for name in step.hypotheses]:
        raise InputError(f"the rule must take every instance, but assumes '{hypotheses[0]}'")
    if assignment.needs_maps and not (rule.has_forward and rule.has_backward):
        raise InputError("the rule needs both a forward and a backward map")
    result = check(rule, seed=assignment.seed)
    if failure := result.counterexample:
        reason = f"{BLAME[failure.blame]}: {failure.reason}" + (f" ({failure.place})" if failure.place else "")
        found: JsonObject = {"verdict": "refuted", "reason": reason, "counterexample": repr(failure.source)}
        return found | {"feedback": {"counterexample": failure.to_json()}}
    why_not = result.why_not_all_sizes and f"not proved for all sizes: {result.why_not_all_sizes}"
    summary = "; ".join(filter(None, [result.proved_for, result.searched and f"searched {result.searched}", why_not]))
    found = {"verdict": result.verdict, "reason": result.reason or "", "warnings": " ".join(result.warnings)}
    return found | {"all_sizes": result.all_sizes, "feedback": {"summary": summary, "obligations": result.obligations}}


def main(file: str, request: str, answer: str) -> None:
    assignment = Assignment(**json.loads(request))
    _set_limits(assignment)
    try:
        found = _grade(file, assignment)
    except InputError as error:
        found = {"verdict": "rejected", "reason": str(error)}
    except Exception as error:
        found = {"verdict": "crashed", "reason": f"{type(error).__name__}: {error}"}
    if "MemoryError" in str(found["reason"]):
        found = {"verdict": "memory", "reason": f"it needs more than {assignment.megabytes:,} MB"}
    shortened = {key: text[:2_000] if isinstance(text, str) else text for key, text in found.items()}
    folder = json.dumps(str(Path(file).parent) + os.sep)[1:-1]
    with long_integers():
        Path(answer).write_text(json.dumps(shortened).replace(folder, ""), encoding="utf-8")
    os._exit(0)  # The submission may have left threads or exit handlers behind.


if __name__ == "__main__":
    main(*sys.argv[1:])
