from pathlib import Path
from typing import Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.commands.reading import ReadOptions, reads_files
from fairreduce.terminal.output import deliver, warn

Effort = Annotated[float, shared.positive_option(metavar="X", help="Scale the budget for checking each rule.")]


@reads_files
def explain(
    rules: Annotated[list[str], typer.Argument(metavar="RULE...", help="An id or your FILE.py; several make a chain.")],
    instance: Annotated[str | None, typer.Option(metavar="FILE", help="Show this instance of the source.")] = None,
    k: shared.K = None,
    output: Annotated[Path | None, typer.Option("-o", "--output", metavar="PAGE.html", help="Write a page.")] = None,
    effort: Effort = 1,
    reading: ReadOptions | None = None,
) -> None:
    """Explain a rule in the terminal, or on a page that works offline."""
    from fairreduce.pages.rule_page import rule_page
    from fairreduce.terminal.lesson import say_lesson
    from reductions.reduction import chain
    from reductions.user_files import rule_named
    from verify.teaching import lesson_for

    with shared.users_output_aside():
        rule = chain(list(map(rule_named, rules)))
        given = shared.load_as(rule.source, instance, k, reading).instance if instance else None
        lesson = lesson_for(rule, given, effort, with_proof=output is not None)
        page = rule_page(lesson) if output else None
    if page is None:
        say_lesson(lesson)
    else:
        deliver(page, output)
        warn(f"Wrote {output}. The rule's verdict: {lesson.verdict.verdict}.")


def site(
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="The folder to write.")],
    effort: Effort = 0.04,
    jobs: shared.Jobs = None,
) -> None:
    """Write the map of reductions, a page for each problem and rule, Table 1 and the audit."""
    from fairreduce.pages.site import write_site

    with shared.Campaign(jobs, None, None).started(8) as (pool, progress):
        write_site(output, effort, pool, progress)
    warn(f"Wrote {output / 'index.html'} and the pages that it links to.")
