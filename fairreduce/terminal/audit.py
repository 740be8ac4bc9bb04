"""The audit as text."""

from collections.abc import Mapping, Sequence

from fairreduce.terminal.checks import replay_command, say_counterexample
from fairreduce.terminal.output import say, say_table
from verify import AuditResult
from verify.checking import paragraph


def coverage_summary(result: AuditResult) -> str:
    tried = {
        method: sum(e.yes + e.no + e.other for e in result.coverage if e.method == method)
        for method in ("exhaustive", "random", "wide")
    }
    if result.verdict == "refuted":
        return f"found by the {next(e.method for e in result.coverage if e.verdict == 'refuted')} check"
    if result.all_sizes:
        return "proved for " + max((entry.sizes for entry in result.coverage if entry.method == "all-sizes"), key=len)
    proved = sum(len(entry.shapes) for entry in result.coverage if entry.method == "symbolic")
    parts = [f"{count:,} {method}" for method, count in tried.items() if count]
    return ", ".join(parts + ([f"{proved} shapes proved"] if proved else [])) or (
        "the one instance" if result.verdict == "holds" else "nothing"
    )


def say_audit(results: Sequence[AuditResult], references: Mapping[str, str], in_detail: bool) -> None:
    say_table(
        ["statement", "variant", "verdict", "covered"],
        ((r.id, r.variant, r.verdict, coverage_summary(r)) for r in results),
    )
    for result in results:
        if in_detail or result.verdict != "holds":
            say("", f"{result.id}, {result.variant}: {result.verdict}")
            notes = {
                "says": result.statement,
                "given": "; ".join(result.hypotheses),
                "remark": result.remark,
                "why": result.reason,
            }
            for label, text in notes.items():
                if text:
                    say(*paragraph(label, text))
            if result.counterexample:
                replay = replay_command("audit", references[result.id], result.counterexample)
                say_counterexample(result.counterexample, replay)
            else:
                for entry in result.coverage:
                    facts = filter(None, [f"{entry.method}: {entry.counts}", entry.sizes, entry.note])
                    say(*paragraph("covered", "; ".join(facts)))
    if not in_detail:
        unexpected = [f"{r.id} ({r.variant})" for r in results if r.verdict != r.recorded]
        say("", f"Not as recorded: {', '.join(unexpected)}." if unexpected else "Every verdict is the recorded one.")
        say("Without a proof for all sizes, holds speaks only of the sizes covered; `fairreduce audit ID` shows them.")
