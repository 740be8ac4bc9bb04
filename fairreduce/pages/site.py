"""The whole catalogue as a folder of pages."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import reductions
from fairreduce.drawing.catalogue_map import catalogue_map
from fairreduce.drawing.figures import catalogue_svg, latex_table
from fairreduce.pages.rendering import render
from fairreduce.pages.rule_page import rule_page
from fairreduce.terminal.audit import coverage_summary
from reductions.catalogue import example_of
from reductions.complexity import MODELS, complexity_rows
from reductions.formats.json_text import format_json
from reductions.formats.text import make_folder, write_text
from reductions.problems import BUILT_IN
from verify.campaigns import audit_all, statements_named
from verify.checking import CATALOGUE_COUNT, CheckResult, Options
from verify.generation import families_of
from verify.teaching import lesson_for
from verify.workers import Progress, Workers


def _rule_page(id: str, effort: float) -> tuple[str, CheckResult]:
    lesson = lesson_for(reductions.rule(id), None, effort, in_a_sweep=True)
    return rule_page(lesson, in_site=True), lesson.verdict


def write_site(folder: Path, effort: float, workers: Workers, progress: Progress) -> None:
    for part in ("rules", "problems"):
        make_folder(folder / part)
    rules, rows = reductions.all_rules(), complexity_rows()
    jobs = [partial(_rule_page, rule.id, effort) for rule in rules]
    pages, verdicts = zip(*workers.in_order(jobs, "rule pages", progress))
    files = {f"rules/{rule.id}.html": page for rule, page in zip(rules, pages)}
    for id, problem in BUILT_IN.items():
        facts = {"problem": problem, "example": example_of(problem), "families": families_of(id)}
        files[f"problems/{id}.html"] = render("problem.html", rules=rules, root="../", **facts)
    options = Options(effort=effort, count=CATALOGUE_COUNT, is_sweep=True)
    audit = audit_all(statements_named(None), options, workers, progress, verdicts)
    files["audit.html"] = render("audit.html", results=audit, summary=coverage_summary, root="")
    files["audit.json"] = format_json([result.to_json() for result in audit]) + "\n"
    files["audit.tex"] = latex_table(
        [["statement", "variant", "verdict"], *([r.id, r.variant, r.verdict] for r in audit)]
    )
    files["complexity.html"] = render("complexity.html", rows=rows, models=MODELS, root="")
    files["complexity.tex"] = latex_table(
        [["", *MODELS], *([title, *(cell.short for cell in row)] for title, row in rows.items())]
    )
    files["graph.svg"] = catalogue_svg()
    proved = {verdict.rule for verdict in verdicts if verdict.all_sizes}
    files["index.html"] = render(
        "index.html", map=catalogue_map(), rules=rules, proved=proved, problems=BUILT_IN, root=""
    )
    for name, text in files.items():
        write_text(folder / name, text)
