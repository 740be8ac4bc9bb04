from typing import Annotated

import typer

from fairreduce.commands import options as shared
from fairreduce.commands.reading import ReadOptions, reads_files
from fairreduce.terminal.output import deliver, warn

_FORMATS = "json, cnf, opb, lp, mps, smt2, dimacs, pabulib, abcvoting, csv, svg or latex."


@reads_files
def convert(
    file: shared.File,
    format: Annotated[str, typer.Option(metavar="NAME", help=_FORMATS)],
    problem: shared.ProblemId = None,
    k: shared.K = None,
    output: shared.Output = None,
    rule: shared.RuleFiles = None,
    reading: ReadOptions | None = None,
) -> None:
    """Write an instance in another format, or as a picture."""
    from reductions.formats.json_text import format_json
    from reductions.formats.writers import left_out
    from verify.exports import export

    document, name = shared.load_document(file, problem, k, reading, rule)[0], format.lower()
    if name == "json":
        text = format_json(document.to_json()) + "\n"
    elif name in ("svg", "latex"):
        from fairreduce.drawing.figures import instance_latex, instance_svg

        text = (instance_svg if name == "svg" else instance_latex)(document.instance)
    else:
        text = export(document.instance, name, others=("json", "svg", "latex"))
    deliver(text, output)
    for note in left_out(document.instance, name):
        warn(f"note: {note}")
